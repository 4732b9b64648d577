import { cellAt, type DictionaryColumn, isList, type NumberColumn, valuesOf } from "../../table/table";
import type { Type } from "../types";
import { newFloats } from "./allocate";
import { addDoubles, addWhole, type Fold, keepGreatest, keepLeast, STRIDE } from "./folds";
import type { Frame } from "./frame";
import type { Groups } from "./groups";
import { derivedTerm, type Term } from "./term";
import { dictionary, numeric, TRUE, truthCodes, truths, type Vector } from "./vector";

/** An aggregate on typed arrays. It gives undefined for values that only the function's own entry does exactly. */
export type Kernel = (frame: Frame, groups: Groups) => Vector | undefined;

export const UNFIT = dictionary(new Uint8Array(0), []);

/**
 * What each row gives the aggregate: a number, or NaN if it is null or filtered out. It is UNFIT if some cell is a list
 * or a bigint, or if all of them together pass `capacity`.
 */
export function inputTerm(input: Term, filter: Term | undefined, counting: boolean, capacity: number): Term {
  return derivedTerm("double", filter ? [input, filter] : [input], (frame) => {
    const vector = frame.get(input);
    const passes = filter && frame.get(filter);
    const asIs = vector.form === "numbers" && !passes && !counting;
    const numbers = asIs ? vector.numbers : new Float64Array(frame.size);
    for (let row = 0; !asIs && row < numbers.length; row++) {
      const cell = passes && cellAt(passes, row) !== true ? null : cellAt(vector, row);
      if (cell === null) numbers[row] = NaN;
      else if (counting) numbers[row] = isList(cell) ? cell.length : 1;
      else if (typeof cell === "number") numbers[row] = cell;
      else return UNFIT;
    }
    if (capacity === Infinity) return numeric(numbers);
    let total = 0;
    for (let row = 0; row < numbers.length; row++) total += Math.abs(numbers[row] as number) || 0;
    return total <= capacity ? numeric(numbers) : UNFIT;
  });
}

/** Shared by all queries, and left all zero, so that a run costs by its rows and not by the table's groups. */
let state = new Float64Array(0);
let tally = new Int32Array(0);

type Finish = (result: number, count: number) => number;

function foldGroups(
  numbers: Float64Array,
  { size, ids, idLimit, present }: Groups,
  fold: Fold,
  finish: Finish,
): Vector {
  if (state.length < idLimit * STRIDE) state = new Float64Array(2 * idLimit * STRIDE);
  const [cells, results] = [state, newFloats(size)];
  fold(numbers, ids, cells);
  for (let group = 0; group < size; group++) {
    const at = (present[group] as number) * STRIDE;
    results[group] = finish(cells[at] as number, cells[at + 1] as number);
    cells[at] = cells[at + 1] = cells[at + 2] = 0;
  }
  return numeric(results);
}

function kernel(input: Term, fold: Fold, finish: Finish): Kernel {
  return (frame, groups) => {
    const vector = frame.get(input);
    return vector.form === "numbers" ? foldGroups(vector.numbers, groups, fold, finish) : undefined;
  };
}

/** Needs a byte for each row, where an input of numbers would take eight. */
function countWhere(filter: Term): Kernel {
  const passing = derivedTerm("boolean", [filter], (frame) => {
    const codes = truthCodes(frame.get(filter));
    return codes ? truths(codes) : UNFIT;
  });
  return (frame, { size, ids, idLimit, present }) => {
    const { codes, cells } = frame.get(passing) as DictionaryColumn;
    if (cells === UNFIT.cells) return undefined;
    if (tally.length < idLimit) tally = new Int32Array(2 * idLimit);
    const results = newFloats(size);
    tallyTrue(codes as Uint8Array, ids, tally);
    for (let group = 0; group < size; group++) {
      results[group] = tally[present[group] as number] as number;
      tally[present[group] as number] = 0;
    }
    return numeric(results);
  };
}

function tallyTrue(codes: Uint8Array, ids: Uint32Array, tally: Int32Array): void {
  for (let row = 0; row < codes.length; row++) if (codes[row] === TRUE) (tally[ids[row] as number] as number)++;
}

export const SUMMABLE: readonly Type[] = ["integer", "long", "double"];
const total = (result: number) => result;
const totalOrNull = (result: number, count: number) => (count === 0 ? NaN : result);
const mean = (result: number, count: number) => result / count;

/** Joins what a kernel gave for the parts of groups. A sum of doubles has none, since it rounds by their order. */
export function combinerOf(name: string, type: Type | undefined) {
  const sums = name === "COUNT" || (name === "SUM" && type !== "double");
  const fold = sums ? addWhole : name === "MIN" ? keepLeast : name === "MAX" ? keepGreatest : undefined;
  const finish = name === "COUNT" ? total : totalOrNull;
  return (
    fold && ((partial: Vector, groups: Groups) => foldGroups((partial as NumberColumn).numbers, groups, fold, finish))
  );
}

export function numericAggregate(name: string, input: Term, filter: Term | undefined): Kernel | undefined {
  const { type, constant } = input;
  if (name === "COUNT") {
    const ofRows = constant && !input.perRun && valuesOf(constant()).length === 1;
    if (ofRows) return filter ? countWhere(filter) : (_, { counts }) => numeric(counts);
    return kernel(inputTerm(input, filter, true, Infinity), addWhole, total);
  }
  if (constant) return undefined;
  if ((name === "MIN" || name === "MAX") && (SUMMABLE.includes(type) || type === "date")) {
    return kernel(inputTerm(input, filter, false, Infinity), name === "MIN" ? keepLeast : keepGreatest, totalOrNull);
  }
  if ((name !== "SUM" && name !== "AVG") || !SUMMABLE.includes(type)) return undefined;
  const [fold, capacity] = type === "double" ? [addDoubles, Number.MAX_VALUE / 2] : [addWhole, Number.MAX_SAFE_INTEGER];
  return kernel(inputTerm(input, filter, false, capacity), fold, name === "SUM" ? totalOrNull : mean);
}
