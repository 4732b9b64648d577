// The loops of the numeric aggregates. Groups overlap where they are of windows, so each does its shared work once.
import type { Groups } from "./groups";
import { type Picks, TRUE } from "./vector";

/** Writes each group's result. `numbers` are by row, with NaN for a row that does not count, and for a null result. */
export type Fold = (numbers: Float64Array, groups: Groups, results: Float64Array) => void;

let scratch = new Float64Array(0);

/** Valid until the next call, and not cleared. */
function roomFor(size: number): Float64Array {
  if (scratch.length < size) scratch = new Float64Array(size + (size >> 1));
  return scratch;
}

/** The numbers in the groups' order, times `sign`. Valid until the next fold. */
export function inOrder(numbers: Float64Array, order: Picks, sign = 1): Float64Array {
  const values = roomFor(order.length);
  for (let at = 0; at < order.length; at++) values[at] = sign * (numbers[order[at] as number] as number);
  return values;
}

export function countRows({ size, starts, ends }: Groups, results: Float64Array): void {
  for (let group = 0; group < size; group++) results[group] = (ends[group] as number) - (starts[group] as number);
}

export function countTrue(codes: Uint8Array, { size, order, starts, ends }: Groups, results: Float64Array): void {
  const before = roomFor(order.length + 1);
  before[0] = 0;
  for (let at = 0, count = 0; at < order.length; at++)
    before[at + 1] = count += Number(codes[order[at] as number] === TRUE);
  for (let group = 0; group < size; group++)
    results[group] = (before[ends[group] as number] as number) - (before[starts[group] as number] as number);
}

/** What to make of a group's sum, and of how many numbers went into it. */
export type Finish = "total" | "total or null" | "mean";

const finished = (finish: Finish, sum: number, count: number) =>
  finish === "mean" ? sum / count : count === 0 && finish === "total or null" ? NaN : sum;

/** A sum is the difference of two running totals, so all the numbers together must be exact. */
export const addWhole =
  (finish: Finish): Fold =>
  (numbers, { size, order, starts, ends }, results) => {
    const before = runningTotals(numbers, order);
    for (let group = 0; group < size; group++) {
      const start = 2 * (starts[group] as number);
      const end = 2 * (ends[group] as number);
      const count = (before[end + 1] as number) - (before[start + 1] as number);
      results[group] = finished(finish, (before[end] as number) - (before[start] as number), count);
    }
  };

/** In pairs of sum and count. */
function runningTotals(numbers: Float64Array, order: Picks): Float64Array {
  const totals = roomFor(2 * order.length + 2);
  totals[0] = totals[1] = 0;
  for (let at = 0, sum = 0, count = 0; at < order.length; at++) {
    const number = numbers[order[at] as number] as number;
    if (!Number.isNaN(number)) {
      sum += number;
      count++;
    }
    totals[2 * at + 2] = sum;
    totals[2 * at + 3] = count;
  }
  return totals;
}

/** Kahan's summation, as in Elasticsearch. It rounds by the order of its numbers, so groups share nothing. */
export const addDoubles =
  (finish: Finish): Fold =>
  (numbers, { size, order, starts, ends }, results) => {
    const values = inOrder(numbers, order);
    for (let group = 0; group < size; group++) {
      let sum = 0;
      let count = 0;
      for (let lost = 0, at = starts[group] as number, end = ends[group] as number; at < end; at++) {
        const number = values[at] as number;
        if (Number.isNaN(number)) continue;
        const corrected = number + lost;
        const after = sum + corrected;
        lost = corrected - (after - sum);
        sum = after;
        count++;
      }
      results[group] = finished(finish, sum, count);
    }
  };

/** The greatest for a sign of 1, the least for -1. While the last group's is in this one, only new rows are read. */
export const keepExtreme =
  (sign: 1 | -1): Fold =>
  (numbers, { size, order, starts, ends }, results) => {
    const values = inOrder(numbers, order, sign);
    for (let group = 0, best = NaN, place = -1, at = 0; group < size; group++) {
      if (place < (starts[group] as number)) {
        at = starts[group] as number;
        best = NaN;
      }
      for (const end = ends[group] as number; at < end; at++) {
        const number = values[at] as number;
        if (number <= best || Number.isNaN(number)) continue;
        best = number;
        place = at;
      }
      results[group] = sign * best;
    }
  };
