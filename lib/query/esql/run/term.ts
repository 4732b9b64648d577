import { LIMITS } from "../../../core/limits";
import { NotEvaluated, QueryError } from "../../errors";
import { type Cell, valuesOf } from "../../table/table";
import type { Type } from "../types";
import type { Frame } from "./frame";
import { repeated, type Vector } from "./vector";

/** A column or an expression, with its names resolved. It is computed only on frames that are asked for it. */
export interface Term {
  readonly type: Type;
  /** It reads the clock, the window, or what a step makes anew in each run. */
  readonly perRun: boolean;
  readonly depth: number;
  /** Present when every row has the same value. */
  readonly constant?: () => Cell;
  /** Absent when a step stores it in the frame that it makes. */
  readonly compute?: (frame: Frame) => Vector;
  /** Equal for terms that give equal values on one table, whichever query they are in. */
  readonly key?: string;
  /** The field of the index that it is, unchanged. */
  readonly field?: string;
}

const LONGEST_KEY = 20_000;

export function storedTerm(type: Type, perRun: boolean): Term {
  return { type, perRun, depth: 0 };
}

export function constantTerm(type: Type, cell: Cell): Term {
  const key = JSON.stringify([type, ...valuesOf(cell).map((value) => (Object.is(value, -0) ? "-0" : String(value)))]);
  return { type, perRun: false, depth: 0, key, constant: () => cell, compute: ({ size }) => repeated(cell, size) };
}

export function runConstantTerm(type: Type, constant: () => Cell, inputs: readonly Term[] = []): Term {
  return { type, perRun: true, depth: depthOver(inputs), constant, compute: ({ size }) => repeated(constant(), size) };
}

/** With `operation`, which must say all that `compute` does, other queries can share a filter on the result. */
export function derivedTerm(
  type: Type,
  inputs: readonly Term[],
  compute: (frame: Frame) => Vector,
  operation?: string,
): Term {
  const perRun = inputs.some((input) => input.perRun);
  const keyLength = inputs.reduce((sum, { key }) => sum + (key?.length ?? Infinity), 0);
  const shared = operation !== undefined && keyLength <= LONGEST_KEY;
  const key = shared ? `${operation}(${inputs.map((input) => input.key).join()})` : undefined;
  return { type, perRun, depth: depthOver(inputs), compute, key };
}

/** Checks an operation on these terms. If it is refused, the error says what they are. */
export function checkOn<T>(terms: readonly Term[], check: () => T): T {
  try {
    return check();
  } catch (thrown) {
    if (thrown instanceof QueryError) {
      // A string that is written out is what it is, whatever the mapping.
      const given = terms.filter(({ type, constant }) => type !== "keyword" || !constant);
      thrown.types = { ...thrown.types, given: given.map(({ type, field }) => ({ type, field })) };
    }
    throw thrown;
  }
}

/** The parser bounds one expression, but each EVAL can build on the last. */
function depthOver(inputs: readonly Term[]): number {
  const depth = inputs.reduce((most, input) => Math.max(most, input.depth), 0) + 1;
  if (depth <= LIMITS.esqlOperations) return depth;
  throw new NotEvaluated(`a column is computed through more than ${LIMITS.esqlOperations} operations in a row`);
}
