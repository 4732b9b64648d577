import { LIMITS } from "../../../core/limits";
import { NotEvaluated, QueryError } from "../../errors";
import { type Cell, isList, type Value } from "../../table/table";
import { type Type, withoutText } from "../types";
import type { Argument, Call, ScalarFunction } from "./function";
import { castLiteral } from "./literals";

/** A value that a function cannot work on. The row's result is null, with this as a warning. */
export class BadValue extends Error {
  constructor(reason: string) {
    // Every row may throw one, and a stack trace would cost more than all the rest of the row's work.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(reason);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

export class NotConstant extends QueryError {}

export const MULTI_VALUE = "single-value function encountered multi-value";

export interface Parameter {
  /** The null type is always accepted. Unless a string is too, a string literal is cast to one of these. */
  types: readonly Type[];
  optional?: boolean;
  /** It may be given any number of further times. Only the last can. */
  repeats?: boolean;
  constant?: boolean;
}

/** Each form gets the call once, to prepare what its constants allow, and returns the work for one row. */
type Implementation =
  /** Null if any argument is null, and null with a warning if any has several values. */
  | { values(call: Call): (...values: never[]) => Cell }
  /** Applied to each value of its one argument. */
  | { each(call: Call): (value: never) => Value | null }
  /** Sees nulls and lists as they are. */
  | { cells(call: Call): (cells: readonly Cell[]) => Cell };

type Definition = Implementation & {
  names: readonly string[];
  parameters: readonly Parameter[];
  /** A function may also refuse a combination of types, with `QueryError`. */
  returns: Type | ((call: Call) => Type);
  /** True where the function has nothing to do. Its first argument is then the result, even if it is a list. */
  changesNothing?(call: Call): boolean;
};

export function wrongType({ name }: Call, { type, span }: Argument, expected: readonly string[]): QueryError {
  const fix = "convert it first, as with TO_STRING, TO_LONG or TO_DATETIME";
  const refusal = new QueryError(`${name} takes ${expected.join(" or ")} here, not ${type}`, span, fix);
  refusal.types = { wanted: expected };
  return refusal;
}

/** Checks count, types and constancy, and returns the call with its string literals cast. */
export function checkArguments(call: Call, parameters: readonly Parameter[]): Call {
  const least = parameters.filter(({ optional }) => !optional).length;
  const most = parameters.at(-1)?.repeats ? Infinity : parameters.length;
  if (call.args.length < least || call.args.length > most) {
    const count = least === most ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
    const message = `${call.name} takes ${count} argument${most === 1 ? "" : "s"}, not ${call.args.length}`;
    throw new QueryError(message, call.span);
  }
  const args = call.args.map((given, index) => {
    const { types, constant } = parameters[Math.min(index, parameters.length - 1)] as Parameter;
    const argument = given.type === "null" || types.includes(given.type) ? given : castLiteral(given, types);
    if (!argument) throw wrongType(call, given, types);
    if (constant && argument.constant === undefined && !argument.options) {
      throw new NotConstant(`${call.name} takes a constant here`, argument.span);
    }
    return argument;
  });
  return { ...call, args };
}

function rowFunction(definition: Definition, call: Call): (cells: readonly Cell[]) => Cell {
  if (definition.changesNothing?.(call)) return ([cell = null]) => cell;
  if ("cells" in definition) return definition.cells(call);
  if (call.args.some(({ type, constant }) => type === "null" || constant === null)) return () => null;
  if ("each" in definition) {
    const convert = guarded(call, definition.each(call) as (value: Value) => Value | null);
    return ([cell = null]) => (isList(cell) ? toCell(cell.map(convert)) : cell === null ? null : convert(cell));
  }
  if (call.args.length > LIMITS.esqlArguments) {
    throw new NotEvaluated(`${call.name} has more than ${LIMITS.esqlArguments} arguments`, call.span);
  }
  const work = definition.values(call) as (...values: readonly Cell[]) => Cell;
  return (cells) => {
    for (let index = 0; index < cells.length; index++) {
      if (typeof cells[index] === "object") return notSingle(call, cells);
    }
    return cells.length === 1 ? work(cells[0] as Cell) : work(...cells);
  };
}

/** The result when an argument is null or a list. The first such argument decides whether there is a warning. */
export function notSingle(call: Call, cells: readonly Cell[]): null {
  if (cells.find((cell) => typeof cell === "object")) call.warn(MULTI_VALUE);
  return null;
}

/** Turns `BadValue` into null and a warning. */
export function guarded<In, Out>(call: Call, work: (input: In) => Out): (input: In) => Out | null {
  return (input) => {
    try {
      return work(input);
    } catch (thrown) {
      if (!(thrown instanceof BadValue)) throw thrown;
      call.warn(thrown.message);
      return null;
    }
  };
}

/** A list without its nulls, as a cell: one value stands alone, and none is null. */
export function toCell(values: readonly (Value | null)[]): Cell {
  const present = values.filter((value) => value !== null);
  return present.length > 1 ? present : (present[0] ?? null);
}

/** Makes a table entry from a description. */
export function define(definition: Definition): ScalarFunction {
  return {
    names: definition.names,
    resolve(given) {
      const call = checkArguments(given, definition.parameters);
      const type = typeof definition.returns === "string" ? definition.returns : definition.returns(call);
      const apply = guarded(call, rowFunction(definition, call));
      const cast = call.args.map((argument, index) => (argument === given.args[index] ? undefined : argument.constant));
      if (cast.every((cell) => cell === undefined)) return { type, apply };
      return { type, apply: (cells) => apply(cells.map((cell, index) => cast[index] ?? cell)) };
    },
  };
}

export function argumentAt(call: Call, index: number): Argument {
  return call.args[index] as Argument;
}

/** The result type of a function that gives back what it is given. */
export function firstType(call: Call): Type {
  return withoutText(argumentAt(call, 0).type);
}

/** A constant that must be one of a few words, in any case. */
export function choice<Word extends string>(call: Call, given: Cell | undefined, words: readonly Word[]): Word {
  const word = words.find((candidate) => typeof given === "string" && candidate === given.toLowerCase());
  if (word) return word;
  throw new QueryError(`${call.name} takes ${words.map((each) => `"${each}"`).join(" or ")} here`, call.span);
}
