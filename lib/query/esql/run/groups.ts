import { firstWhere } from "../../../core/lists";
import { newInts } from "./allocate";
import type { GroupIds } from "./group-ids";
import { type Picks, sequence } from "./vector";

/** Each group is a range of `order`. Ranges may overlap, but neither their starts nor their ends ever go back. */
export interface Groups {
  size: number;
  /** The frame's rows: those with equal keys side by side, and ascending. */
  order: Picks;
  starts: Int32Array;
  ends: Int32Array;
}

/** Rows of a frame, from `start` up to `end`. */
export interface Stretch {
  start: number;
  end: number;
}

/** By id. Shared by all queries, and left all zero, so that a run costs by its rows and not by the table's groups. */
let tally = new Int32Array(0);
let present = new Int32Array(0);

/** In the order of their first rows. Without keys there is one group, even of no rows. */
export function groupRows(keys: GroupIds | undefined, rows: number): Groups {
  if (!keys) return { size: 1, order: sequence(rows), starts: newInts(1), ends: newInts(1).fill(rows) };
  const { ids, limit } = keys;
  if (tally.length < limit) [tally, present] = [new Int32Array(limit), new Int32Array(limit)];
  const order = newInts(rows);
  const size = countRows(ids, tally, present);
  const [starts, ends] = [newInts(size), newInts(size)];
  for (let group = 0, next = 0; group < size; group++) {
    const id = present[group] as number;
    const start = (starts[group] = next);
    ends[group] = next += tally[id] as number;
    tally[id] = start;
  }
  placeRows(ids, tally, order);
  for (let group = 0; group < size; group++) tally[present[group] as number] = 0;
  return { size, order, starts, ends };
}

function countRows(ids: Uint32Array, counts: Int32Array, found: Int32Array): number {
  let size = 0;
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row] as number;
    const before = counts[id] as number;
    counts[id] = (before + 1) | 0;
    if (before === 0) found[size++] = id;
  }
  return size;
}

function placeRows(ids: Uint32Array, next: Int32Array, order: Picks): void {
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row] as number;
    const place = next[id] as number;
    next[id] = (place + 1) | 0;
    order[place] = row;
  }
}

/**
 * Gives each stretch its own groups, key by key. Neither the starts nor the ends of the stretches may go back.
 * `stretchOf` tells each group's.
 */
export function groupStretches(
  keys: GroupIds | undefined,
  rows: number,
  stretches: readonly Stretch[],
): Groups & { stretchOf: Int32Array } {
  const whole = groupRows(keys, rows);
  const [from, to] = [newInts(stretches.length), newInts(stretches.length)];
  let total = 0;
  stretches.forEach(({ start, end }, at) => (total += (to[at] = end) - (from[at] = start)));
  const { order } = whole;
  if (!keys) return { size: from.length, order, starts: from, ends: to, stretchOf: sequence(from.length) };

  const room = Math.min(total, whole.size * stretches.length);
  const parts = { size: 0, order, starts: newInts(room), ends: newInts(room), stretchOf: newInts(room) };
  for (let key = 0; key < whole.size; key++)
    parts.size = divide(whole.starts[key] as number, whole.ends[key] as number, from, to, parts);
  return { ...parts, stretchOf: parts.stretchOf.subarray(0, parts.size) };
}

/** Adds the parts of one key's range that lie in each stretch. Returns how many groups there are then. */
function divide(
  start: number,
  last: number,
  from: Int32Array,
  to: Int32Array,
  into: Groups & { stretchOf: Int32Array },
) {
  const { order, starts, ends, stretchOf } = into;
  let { size } = into;
  for (let at = 0, end = start; at < to.length && start < last; at++) {
    const row = order[start] as number;
    if ((to[at] as number) <= row && (at = firstPast(to, row)) === to.length) break;
    const [least, past] = [from[at] as number, to[at] as number];
    while (start < last && (order[start] as number) < least) start++;
    if (end < start) end = start;
    while (end < last && (order[end] as number) < past) end++;
    if (start === end) continue;
    starts[size] = start;
    ends[size] = end;
    stretchOf[size++] = at;
  }
  return size;
}

const firstPast = (ends: Int32Array, row: number) => firstWhere(ends.length, (at) => (ends[at] as number) > row);

export function firstRowsOf({ size, order, starts }: Groups): Picks {
  const rows = newInts(size);
  for (let group = 0; group < size; group++) rows[group] = order[starts[group] as number] ?? 0;
  return rows;
}

/** For each row, the place of its group. The groups must not overlap. */
export function placesOfRows({ size, order, starts, ends }: Groups): Picks {
  const places = new Int32Array(order.length);
  for (let group = 0; group < size; group++)
    for (let at = starts[group] as number; at < (ends[group] as number); at++) places[order[at] as number] = group;
  return places;
}
