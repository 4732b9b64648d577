import { needMemory } from "../../../core/memory";
import { kept } from "../../../core/once";
import { counted, numberNew, ROWS } from "../../memory";
import { type Cell, cellAt, type DictionaryColumn } from "../../table/table";
import type { Frame } from "./frame";
import { derivedTerm, type Term } from "./term";
import { dictionary, isCompact, type Vector } from "./vector";

/** For each row, a number below `limit` that is equal for equal keys. A window may use few of the table's. */
export interface GroupIds {
  ids: Uint32Array;
  limit: number;
}

function numberValues(vector: Vector, size: number): GroupIds {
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

const numberings = new WeakMap<Vector, GroupIds>();
const pairings = new WeakMap<GroupIds, WeakMap<GroupIds, GroupIds>>();

/** Queries that group the same events by the same fields number them once. */
function numberRows(frame: Frame, keys: readonly Term[]): GroupIds {
  const numberingOf = (vector: Vector) => kept(numberings, vector, () => numberValues(vector, frame.size));
  const pairingsOf = (left: GroupIds) => kept(pairings, left, () => new WeakMap<GroupIds, GroupIds>());
  return keys
    .map((key) => numberingOf(frame.get(key)))
    .reduce((left, right) => kept(pairingsOf(left), right, () => numberPairs(left, right)));
}

function numberPairs(left: GroupIds, right: GroupIds): GroupIds {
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

export function groupIdsIn(frame: Frame, term: Term): GroupIds {
  const { codes, cells } = frame.get(term) as DictionaryColumn;
  return { ids: codes as Uint32Array, limit: cells.length };
}
