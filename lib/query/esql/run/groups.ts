import { needMemory } from "../../../core/memory";
import { kept } from "../../../core/once";
import { counted, numberNew, ROWS } from "../../memory";
import { type Cell, cellAt, type DictionaryColumn } from "../../table/table";
import { newFloats, newInts } from "./allocate";
import type { Frame } from "./frame";
import { derivedTerm, type Term } from "./term";
import { dictionary, isCompact, type Picks, type Vector } from "./vector";

/** The groups that a frame's rows fall into, in the order of their first rows. */
export interface Groups {
  size: number;
  /** For each row, its group's id. Ids are those of the whole table, so a window may use few of them. */
  ids: Uint32Array;
  /** Every id is below this. */
  idLimit: number;
  /** For each group: its id, its first row, and how many rows it has. */
  present: Picks;
  firstRows: Picks;
  counts: Float64Array;
}

interface Numbering {
  ids: Uint32Array;
  limit: number;
}

function numberValues(vector: Vector, size: number): Numbering {
  const known = new Map<Cell, number>();
  const idOf = (cell: Cell) => known.get(counted(cell, ROWS)) ?? numberNew(known, cell);
  const ids = new Uint32Array(size);
  if (isCompact(vector)) {
    const byCode = Uint32Array.from(vector.cells, idOf);
    const { codes } = vector;
    for (let row = 0; row < size; row++) ids[row] = byCode[codes[row] as number] as number;
  } else {
    for (let row = 0; row < size; row++) ids[row] = idOf(cellAt(vector, row));
  }
  return { ids, limit: known.size };
}

const numberings = new WeakMap<Vector, Numbering>();
const pairings = new WeakMap<Numbering, WeakMap<Numbering, Numbering>>();

/** Queries that group the same events by the same fields number them once. */
function numberRows(frame: Frame, keys: readonly Term[]): Numbering {
  const numberingOf = (vector: Vector) => kept(numberings, vector, () => numberValues(vector, frame.size));
  const pairingsOf = (left: Numbering) => kept(pairings, left, () => new WeakMap<Numbering, Numbering>());
  return keys
    .map((key) => numberingOf(frame.get(key)))
    .reduce((left, right) => kept(pairingsOf(left), right, () => numberPairs(left, right)));
}

function numberPairs(left: Numbering, right: Numbering): Numbering {
  const ids = new Uint32Array(left.ids.length);
  for (let row = 0; row < ids.length; row++)
    ids[row] = (left.ids[row] as number) * right.limit + (right.ids[row] as number);
  if (left.limit * right.limit <= ids.length) return { ids, limit: left.limit * right.limit };
  const known = new Map<number, number>();
  for (let row = 0; row < ids.length; row++) {
    const pair = (left.ids[row] as number) * right.limit + (right.ids[row] as number);
    ids[row] = known.get(pair) ?? numberNew(known, pair);
  }
  return { ids, limit: known.size };
}

/** Its codes are group ids, and its cells mean nothing but their count. The keys must be single-valued. */
export function groupIdTerm(keys: readonly Term[]): Term {
  return derivedTerm("unsupported", keys, (frame) => {
    const { ids, limit } = numberRows(frame, keys);
    needMemory(limit * 8, ROWS);
    return dictionary(ids, new Array<Cell>(limit));
  });
}

/** Takes a `groupIdTerm`. Without one there is one group, even of no rows. */
export function grouper(term: Term | undefined): (frame: Frame) => Groups {
  // Kept between runs, and left all zero, so that a run costs by its rows and not by the table's groups.
  let tally = new Int32Array(0);
  let firsts = new Int32Array(0);

  return (frame) => {
    const { size: rows } = frame;
    if (!term) {
      if (tally.length < rows) tally = new Int32Array(rows);
      const zero = new Int32Array(1);
      return {
        size: 1,
        ids: new Uint32Array(tally.buffer, 0, rows),
        idLimit: 1,
        present: zero,
        firstRows: zero,
        counts: Float64Array.of(rows),
      };
    }
    const { codes, cells } = frame.get(term) as DictionaryColumn;
    const ids = codes as Uint32Array;
    if (tally.length < cells.length) [tally, firsts] = [new Int32Array(cells.length), new Int32Array(cells.length)];
    const size = countRows(ids, tally, firsts);
    const firstRows = newInts(size);
    const present = newInts(size);
    const counts = newFloats(size);
    for (let group = 0; group < size; group++) {
      const first = (firstRows[group] = firsts[group] as number);
      const id = (present[group] = ids[first] as number);
      counts[group] = tally[id] as number;
      tally[id] = 0;
    }
    return { size, ids, idLimit: cells.length, present, firstRows, counts };
  };
}

function countRows(ids: Uint32Array, tally: Int32Array, firsts: Int32Array): number {
  let size = 0;
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row] as number;
    const before = tally[id] as number;
    tally[id] = (before + 1) | 0;
    if (before === 0) firsts[size++] = row;
  }
  return size;
}

/** For each row, the place of its group. */
export function placesOfRows({ ids, present }: Groups): Picks {
  needMemory(present.length * 56, ROWS);
  const places = new Map<number, number>();
  present.forEach((id, place) => places.set(id, place));
  const result = new Int32Array(ids.length);
  for (let row = 0; row < ids.length; row++) result[row] = places.get(ids[row] as number) as number;
  return result;
}
