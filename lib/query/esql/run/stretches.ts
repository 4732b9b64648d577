// STATS over many windows at once. Each window is a stretch of one frame's rows, and they may overlap.
import type { Aggregate } from "./aggregate";
import type { Frame } from "./frame";
import type { Groups } from "./groups";
import { gather, type Picks, sequence, type Vector } from "./vector";

export interface Stretch {
  start: number;
  end: number;
}

/** Each row's group in the whole table. Absent for STATS without keys, which has one group even of no rows. */
export type RowKeys = { ids: Uint32Array; limit: number } | undefined;

/** The groups of each stretch, one stretch after another. */
export interface StretchSummary {
  /** Where each stretch's groups start, and lastly where they all end. */
  bounds: number[];
  firstRows: Picks;
  /** One for each aggregate. */
  results: Vector[];
}

/** By key, its latest group plus one. Left all zero. */
let latest = new Int32Array(1);

const lengthOf = (stretches: readonly Stretch[]) => stretches.reduce((sum, { start, end }) => sum + end - start, 0);

/** Groups the rows of the stretches laid end to end, each stretch by itself. `firstRows` are the original rows. */
function groupEach(keys: RowKeys, stretches: readonly Stretch[]): Groups & { bounds: number[] } {
  const ids = new Uint32Array(lengthOf(stretches));
  const room = keys ? Math.min(ids.length, stretches.length * keys.limit) : stretches.length;
  const [firsts, counts] = [new Int32Array(room), new Float64Array(room)];
  if (keys && latest.length < keys.limit) latest = new Int32Array(keys.limit);
  const bounds = [0];
  let [size, next] = [0, 0];
  for (const { start, end } of stretches) {
    if (keys) size = numberStretch(keys.ids, start, end, size, ids, next, firsts, counts);
    else {
      ids.fill(size, next, next + end - start);
      counts[size++] = end - start;
    }
    next += end - start;
    bounds.push(size);
  }
  if (keys) for (let group = 0; group < size; group++) latest[keys.ids[firsts[group] as number] as number] = 0;
  const [firstRows, present] = [firsts.subarray(0, size), sequence(size)];
  return { size, ids, idLimit: size, present, firstRows, counts: counts.subarray(0, size), bounds };
}

/** Returns how many groups there are with those of this stretch. */
function numberStretch(
  keys: Uint32Array,
  start: number,
  end: number,
  earlier: number,
  ids: Uint32Array,
  next: number,
  firsts: Int32Array,
  counts: Float64Array,
): number {
  const groupOf = latest;
  let size = earlier;
  for (let row = start; row < end; row++) {
    const key = keys[row] as number;
    let group = (groupOf[key] as number) - 1;
    if (group < earlier) {
      firsts[(group = size++)] = row;
      groupOf[key] = size;
    }
    ids[next++] = group;
    (counts[group] as number)++;
  }
  return size;
}

function rowsIn(stretches: readonly Stretch[]): Picks {
  const rows = new Int32Array(lengthOf(stretches));
  let next = 0;
  for (const { start, end } of stretches) for (let row = start; row < end; row++) rows[next++] = row;
  return rows;
}

/** Reads each row once: it sums up the panes between the stretches' ends, and then each stretch's panes. */
function byPanes(frame: Frame, keys: RowKeys, stretches: readonly Stretch[], aggregates: readonly Aggregate[]) {
  const cuts = [...new Set(stretches.flatMap(({ start, end }) => [start, end]))].sort((a, b) => a - b);
  const panes = cuts.slice(1).map((end, at) => ({ start: cuts[at] as number, end }));
  const parts = groupEach(keys, panes);
  const partsBefore = new Map(cuts.map((cut, at) => [cut, parts.bounds[at] as number]));
  const ofParts = stretches.map(({ start, end }) => ({
    start: partsBefore.get(start) as number,
    end: partsBefore.get(end) as number,
  }));
  const groups = groupEach(keys && { ...keys, ids: picked(keys.ids, parts.firstRows) }, ofParts);
  const picks = rowsIn(ofParts);

  const results: Vector[] = [];
  for (const { inParts } of aggregates) {
    const partial = inParts?.compute(frame, parts);
    if (!inParts || !partial) return undefined;
    results.push(inParts.combine(gather(partial, picks), groups));
  }
  const firstRows = new Int32Array(picked(parts.firstRows, groups.firstRows).buffer);
  return { bounds: groups.bounds, firstRows, results };
}

function picked(numbers: Uint32Array | Int32Array, picks: Picks): Uint32Array {
  const result = new Uint32Array(picks.length);
  for (let at = 0; at < picks.length; at++) result[at] = numbers[picks[at] as number] as number;
  return result;
}

/** The stretches must not move backwards, and must start with the frame and end with it. */
export function summarizeStretches(
  frame: Frame,
  keys: RowKeys,
  stretches: readonly Stretch[],
  aggregates: readonly Aggregate[],
): StretchSummary {
  const overlap = lengthOf(stretches) > frame.size;
  const quick = overlap && aggregates.every(({ inParts }) => inParts) && byPanes(frame, keys, stretches, aggregates);
  if (quick) return quick;
  const groups = groupEach(keys, stretches);
  const tile = stretches.every(({ start }, at) => start === (stretches[at - 1]?.end ?? 0));
  const rows = tile ? frame : frame.pick(rowsIn(stretches));
  return { ...groups, results: aggregates.map((aggregate) => aggregate.compute(rows, groups)) };
}
