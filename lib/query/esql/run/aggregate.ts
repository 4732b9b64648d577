import { needMemory } from "../../../core/memory";
import { QueryError } from "../../errors";
import { counted, ROWS } from "../../memory";
import { type Cell, cellAt } from "../../table/table";
import type { Accumulator, AggregateFunction } from "../functions/function";
import type { Type } from "../types";
import { bindOperands, type Place } from "./bind";
import { type CallExpression, type Operand, resolveCall } from "./call";
import type { Frame } from "./frame";
import type { Groups } from "./groups";
import { holisticAggregate } from "./holistic-aggregates";
import { numericAggregate } from "./numeric-aggregates";
import type { Pipeline } from "./pipeline";
import { constantTerm, type Term } from "./term";
import { fromCells, type Vector } from "./vector";

export interface Aggregate {
  type: Type;
  /** One cell for each group. */
  compute(frame: Frame, groups: Groups): Vector;
}

function accumulate(
  frame: Frame,
  { size, order, starts, ends }: Groups,
  terms: readonly Term[],
  filter: Term | undefined,
  start: () => Accumulator,
): Vector {
  const vectors = terms.map((term) => frame.get(term));
  const passes = filter && frame.get(filter);
  const cells = new Array<Cell>(terms.length).fill(null);
  const resultOf = (group: number) => {
    const accumulator = start();
    for (let place = starts[group] as number; place < (ends[group] as number); place++) {
      const row = order[place] as number;
      if (passes && cellAt(passes, row) !== true) continue;
      for (let at = 0; at < vectors.length; at++) cells[at] = cellAt(vectors[at] as Vector, row);
      needMemory(32, ROWS);
      accumulator.add(cells);
    }
    return counted(accumulator.finish(), ROWS);
  };
  needMemory(size * 24, ROWS);
  return fromCells(Array.from({ length: size }, (_, group) => resultOf(group)));
}

function operandsOf(pipeline: Pipeline, call: CallExpression, place: Place): Operand[] {
  const { name, args, span } = call;
  if (name === "COUNT" && args.length <= 1 && (args[0]?.node ?? "star") === "star") {
    return [{ expression: { node: "star", span }, term: constantTerm("keyword", "*") }];
  }
  const operands = bindOperands(pipeline, call, place);
  if (operands[0]?.term.field === "_source") throw new QueryError(`${name} cannot take _source`, span);
  return operands;
}

export function bindAggregate(
  pipeline: Pipeline,
  entry: AggregateFunction,
  call: CallExpression,
  filter: Term | undefined,
  place: Place,
): Aggregate {
  const operands = operandsOf(pipeline, call, place);
  const terms = operands.map(({ term }) => term);
  const resolved = resolveCall(pipeline, call, operands, (given) => entry.resolve(given));
  const quick =
    (terms.length === 1 ? numericAggregate(call.name, terms[0] as Term, filter) : undefined) ??
    holisticAggregate(call.name, terms, filter);
  return {
    type: resolved().type,
    compute: (frame, groups) =>
      quick?.(frame, groups) ?? accumulate(frame, groups, terms, filter, () => resolved().start()),
  };
}
