import { cellAt, type DictionaryColumn, isList, valuesOf } from "../../table/table";
import type { Type } from "../types";
import { newFloats } from "./allocate";
import type { Frame } from "./frame";
import type { Groups } from "./groups";
import { addDoubles, addWhole, countRows, countTrue, type Fold, keepExtreme } from "./range-folds";
import { derivedTerm, type Term } from "./term";
import { dictionary, numeric, truthCodes, truths, type Vector } from "./vector";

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

export function kernel(input: Term, fold: Fold): Kernel {
  return (frame, groups) => {
    const vector = frame.get(input);
    if (vector.form !== "numbers") return undefined;
    const results = newFloats(groups.size);
    fold(vector.numbers, groups, results);
    return numeric(results);
  };
}

const countAll: Kernel = (_, groups) => {
  const results = newFloats(groups.size);
  countRows(groups, results);
  return numeric(results);
};

/** Needs a byte for each row, where an input of numbers would take eight. */
function countWhere(filter: Term): Kernel {
  const passing = derivedTerm("boolean", [filter], (frame) => {
    const codes = truthCodes(frame.get(filter));
    return codes ? truths(codes) : UNFIT;
  });
  return (frame, groups) => {
    const { codes, cells } = frame.get(passing) as DictionaryColumn;
    if (cells === UNFIT.cells) return undefined;
    const results = newFloats(groups.size);
    countTrue(codes as Uint8Array, groups, results);
    return numeric(results);
  };
}

export const SUMMABLE: readonly Type[] = ["integer", "long", "double"];

export function numericAggregate(name: string, input: Term, filter: Term | undefined): Kernel | undefined {
  const { type, constant } = input;
  if (name === "COUNT") {
    const ofRows = constant && !input.perRun && valuesOf(constant()).length === 1;
    if (ofRows) return filter ? countWhere(filter) : countAll;
    return kernel(inputTerm(input, filter, true, Infinity), addWhole("total"));
  }
  if (constant) return undefined;
  if ((name === "MIN" || name === "MAX") && (SUMMABLE.includes(type) || type === "date")) {
    return kernel(inputTerm(input, filter, false, Infinity), keepExtreme(name === "MIN" ? -1 : 1));
  }
  if ((name !== "SUM" && name !== "AVG") || !SUMMABLE.includes(type)) return undefined;
  const [fold, capacity] = type === "double" ? [addDoubles, Number.MAX_VALUE / 2] : [addWhole, Number.MAX_SAFE_INTEGER];
  return kernel(inputTerm(input, filter, false, capacity), fold(name === "SUM" ? "total or null" : "mean"));
}
