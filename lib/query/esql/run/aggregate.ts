import { needMemory } from "../../../core/memory";
import { QueryError } from "../../errors";
import { counted, ROWS } from "../../memory";
import { type Cell, cellAt } from "../../table/table";
import type { Accumulator, AggregateFunction } from "../functions/function";
import type { Type } from "../types";
import { bindOperands, type Place } from "./bind";
import { type CallExpression, type Operand, resolveCall } from "./call";
import type { Frame } from "./frame";
import { type Groups, placesOfRows } from "./groups";
import { holisticAggregate } from "./holistic-aggregates";
import { combinerOf, type Kernel, numericAggregate } from "./numeric-aggregates";
import type { Pipeline } from "./pipeline";
import { constantTerm, type Term } from "./term";
import { fromCells, type Vector } from "./vector";

export interface Aggregate {
  type: Type;
  /** One cell for each group. */
  compute(frame: Frame, groups: Groups): Vector;
  /** Present if the results of a group's parts, one row each, give exactly that of the whole. */
  inParts?: { compute: Kernel; combine(partial: Vector, groups: Groups): Vector };
}

function accumulate(
  frame: Frame,
  groups: Groups,
  terms: readonly Term[],
  filter: Term | undefined,
  start: () => Accumulator,
): Vector {
  const accumulators = Array.from({ length: groups.size }, () => {
    needMemory(500, ROWS);
    return start();
  });
  const places = placesOfRows(groups);
  const vectors = terms.map((term) => frame.get(term));
  const passes = filter && frame.get(filter);
  const cells = new Array<Cell>(terms.length).fill(null);
  for (let row = 0; row < frame.size; row++) {
    if (passes && cellAt(passes, row) !== true) continue;
    for (let at = 0; at < vectors.length; at++) cells[at] = cellAt(vectors[at] as Vector, row);
    needMemory(32, ROWS);
    (accumulators[places[row] as number] as Accumulator).add(cells);
  }
  return fromCells(accumulators.map((accumulator) => counted(accumulator.finish(), ROWS)));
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
  const combine = combinerOf(call.name, terms[0]?.type);
  return {
    type: resolved().type,
    inParts: quick && combine && { compute: quick, combine },
    compute: (frame, groups) =>
      quick?.(frame, groups) ?? accumulate(frame, groups, terms, filter, () => resolved().start()),
  };
}
