import { needMemory } from "../../../core/memory";
import { counted, ROWS } from "../../memory";
import { type Cell, cellAt, type DictionaryColumn } from "../../table/table";
import type { Expression } from "../ast";
import { NotConstant } from "../functions/define";
import type { Argument, Call, Resolved, ScalarFunction } from "../functions/function";
import type { Frame } from "./frame";
import { kernelFor } from "./kernels";
import type { Pipeline } from "./pipeline";
import { checkOn, constantTerm, derivedTerm, runConstantTerm, type Term } from "./term";
import { fromCells, isCompact, perCode, type Vector } from "./vector";

export type CallExpression = Expression & { node: "call" };

export interface Operand {
  expression: Expression;
  term: Term;
  options?: ReadonlyMap<string, Cell>;
}

/**
 * Elasticsearch casts a string that is written out, as to a date, but not a column that happens to hold one. So the
 * function is told the value of such a column only if it insists on a constant. Likewise for a field that no event has,
 * which is null here but would be no constant there.
 */
function argumentsOf(operands: readonly Operand[], insists: boolean): Argument[] {
  return operands.map(({ expression: { node, span }, term: { type, constant, field }, options }) => {
    if (options) return { type, options, span };
    const hidden = !insists && node === "column" && (type === "keyword" || field !== undefined);
    return constant && !hidden ? { type, constant: constant(), span } : { type, span };
  });
}

/** Resolves a function now, and again in each run if one of its constants changes with the run. */
export function resolveCall<T>(
  pipeline: Pipeline,
  { name, span }: CallExpression,
  operands: readonly Operand[],
  resolve: (call: Call) => T,
  now = () => pipeline.run.now,
): () => T {
  const warn = pipeline.warnerFor(span);
  const attempt = () => {
    try {
      return resolve({ name, span, args: argumentsOf(operands, false), now, warn });
    } catch (thrown) {
      if (!(thrown instanceof NotConstant)) throw thrown;
      return resolve({ name, span, args: argumentsOf(operands, true), now, warn });
    }
  };
  const terms = operands.map(({ term }) => term);
  const work = () => checkOn(terms, attempt);
  if (terms.some((term) => term.constant && term.perRun)) return pipeline.oncePerRun(work);
  const resolved = work();
  return () => resolved;
}

export function bindCall(
  pipeline: Pipeline,
  scalar: ScalarFunction,
  call: CallExpression,
  operands: readonly Operand[],
): Term {
  const terms = operands.map(({ term }) => term);
  const clock = { read: false };
  const now = () => {
    clock.read = true;
    return pipeline.run.now;
  };
  const resolveAnew = () => resolveCall(pipeline, call, operands, (given) => scalar.resolve(given), now);
  const resolved = resolveAnew();
  const { type } = resolved();
  // A field that no event has, plus a time span, would be a date where the field exists.
  const isSpan = type === "date_period" || type === "time_duration";
  if (isSpan && operands.some(({ term, expression }) => term.type === "null" && expression.node !== "literal")) {
    if (pipeline.options.unknownColumns === "null") return constantTerm("date", null);
  }

  if (terms.every((term) => term.constant)) {
    const fold = (current: Resolved) => current.apply(terms.map((term) => term.constant?.() ?? null));
    if (terms.some((term) => term.perRun))
      return runConstantTerm(
        type,
        pipeline.oncePerRun(() => fold(resolved())),
        terms,
      );
    const cell = fold(resolved());
    return clock.read
      ? runConstantTerm(
          type,
          pipeline.oncePerRun(() => fold(resolveAnew()())),
        )
      : constantTerm(type, cell);
  }
  const kernel = kernelFor(call.name, terms);
  const compute = (frame: Frame) => kernel?.(frame) ?? applyToRows(frame, terms, resolved());
  return derivedTerm(type, terms, compute, call.name);
}

/** Applies a function to each row, or to each distinct cell where all that varies comes from one dictionary. */
function applyToRows(frame: Frame, terms: readonly Term[], work: Pick<Resolved, "apply">): Vector {
  const cells = terms.map((term) => term.constant?.() ?? null);
  const places = terms.flatMap((term, place) => (term.constant ? [] : place));
  const vectors = places.map((place) => frame.get(terms[place] as Term));
  const [first] = vectors;
  if (
    first &&
    isCompact(first) &&
    vectors.every((vector) => vector.form === "dictionary" && vector.codes === first.codes)
  ) {
    return perCode(first, (code) => {
      for (let at = 0; at < places.length; at++)
        cells[places[at] as number] = (vectors[at] as DictionaryColumn).cells[code] as Cell;
      return counted(work.apply(cells), ROWS);
    });
  }
  needMemory(frame.size * 16, ROWS);
  const results = new Array<Cell>(frame.size);
  for (let row = 0; row < frame.size; row++) {
    for (let at = 0; at < places.length; at++) cells[places[at] as number] = cellAt(vectors[at] as Vector, row);
    results[row] = counted(work.apply(cells), ROWS);
  }
  return fromCells(results);
}

export function mapCells(frame: Frame, term: Term, work: (cell: Cell) => Cell): Vector {
  return applyToRows(frame, [term], { apply: (cells) => work(cells[0] as Cell) });
}
