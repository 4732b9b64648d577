import { cellAt } from "../../table/table";
import { quantile } from "../functions/statistics";
import { hasLists } from "./expand";
import { groupIdsIn, groupIdTerm } from "./group-ids";
import { inputTerm, type Kernel, kernel, SUMMABLE, UNFIT } from "./numeric-aggregates";
import { type Fold, inOrder } from "./range-folds";
import { derivedTerm, type Term } from "./term";
import { numeric } from "./vector";

/** Hoare's selection: puts at `place` what sorting would, with nothing greater before it and nothing less after. */
function select(values: Float64Array, first: number, last: number, place: number): void {
  for (let rounds = 0; first < last; rounds++) {
    // Some orders make selection slow, and none makes sorting so.
    if (rounds === 48) return void values.subarray(first, last + 1).sort();
    const pivot = values[place] as number;
    let left = first;
    let right = last;
    while (left <= right) {
      while ((values[left] as number) < pivot) left++;
      while ((values[right] as number) > pivot) right--;
      if (left > right) break;
      const moved = values[left] as number;
      values[left++] = values[right] as number;
      values[right--] = moved;
    }
    if (right < place) first = left;
    if (place < left) last = right;
  }
}

/** One group's values at a time. Kept between runs, so that a run allocates little. */
let own = new Float64Array(0);

function quantileOf(fraction: number): Fold {
  return (numbers, { size, order, starts, ends }, results) => {
    const all = inOrder(numbers, order);
    if (own.length < order.length) own = new Float64Array(2 * order.length);
    const values = own;
    for (let group = 0; group < size; group++) {
      let count = 0;
      for (let at = starts[group] as number, end = ends[group] as number; at < end; at++)
        if (!Number.isNaN(all[at])) values[count++] = all[at] as number;
      results[group] = count === 0 ? NaN : selectQuantile(values.subarray(0, count), fraction);
    }
  };
}

function selectQuantile(values: Float64Array, fraction: number): number {
  const last = values.length - 1;
  const place = Math.floor(fraction * last);
  select(values, 0, last, place);
  if (place < last) select(values, place + 1, last, place + 1);
  // Only those two are read. Selection cannot tell -0 from 0, as sorting does.
  return quantile(values[place] === 0 || values[Math.min(place + 1, last)] === 0 ? values.sort() : values, fraction);
}

/** Each row's value as a small whole number, equal for equal values, or NaN if it is null or filtered out. */
function valueIdTerm(input: Term, filter: Term | undefined): Term {
  const numbered = groupIdTerm([input]);
  return derivedTerm("double", filter ? [input, filter] : [input], (frame) => {
    const vector = frame.get(input);
    if (hasLists(vector)) return UNFIT;
    const codes = groupIdsIn(frame, numbered).ids;
    const passes = filter && frame.get(filter);
    const ids = new Float64Array(frame.size);
    for (let row = 0; row < ids.length; row++) {
      const counts = cellAt(vector, row) !== null && (!passes || cellAt(passes, row) === true);
      ids[row] = counts ? (codes[row] as number) : NaN;
    }
    return numeric(ids);
  });
}

/** By id, the last of all groups ever counted that had it. */
let seenIn = new Float64Array(0);
let groupsCounted = 0;

const countDistinct: Fold = (numbers, { size, order, starts, ends }, results) => {
  const ids = inOrder(numbers, order);
  let most = 0;
  for (let at = 0; at < order.length; at++) if ((ids[at] as number) > most) most = ids[at] as number;
  if (seenIn.length <= most) seenIn = new Float64Array(2 * most + 2);
  const seen = seenIn;
  for (let group = 0; group < size; group++) {
    const mark = ++groupsCounted;
    let count = 0;
    for (let at = starts[group] as number, end = ends[group] as number; at < end; at++) {
      if (Number.isNaN(ids[at])) continue;
      const id = (ids[at] as number) | 0;
      if (seen[id] !== mark) count++;
      seen[id] = mark;
    }
    results[group] = count;
  }
};

/** PERCENTILE, MEDIAN and COUNT_DISTINCT on typed arrays, where that gives exactly what their own entries do. */
export function holisticAggregate(name: string, terms: readonly Term[], filter: Term | undefined): Kernel | undefined {
  const [input, parameter] = terms;
  if (!input || input.constant) return undefined;
  if (name === "COUNT_DISTINCT") return kernel(valueIdTerm(input, filter), countDistinct);
  const percent = name === "MEDIAN" ? 50 : name === "PERCENTILE" && !parameter?.perRun ? parameter?.constant?.() : null;
  if (typeof percent !== "number" || !(percent >= 0 && percent <= 100) || !SUMMABLE.includes(input.type)) {
    return undefined;
  }
  // With finite values, no result is NaN, which would read as null.
  return kernel(inputTerm(input, filter, false, Number.MAX_VALUE), quantileOf(percent / 100));
}
