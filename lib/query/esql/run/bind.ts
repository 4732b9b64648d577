import { closest } from "../../../core/suggest";
import { NotEvaluated, QueryError } from "../../errors";
import type { Cell } from "../../table/table";
import { aggregateFunction } from "../aggregates";
import type { Expression } from "../ast";
import { KNOWN_FUNCTIONS } from "../function-names";
import { scalarFunction } from "../functions";
import { toCell } from "../functions/define";
import type { Type } from "../types";
import { bindCall, type CallExpression, type Operand } from "./call";
import { bindFullText, isFullText } from "./full-text";
import { bindParameter } from "./parameters";
import type { Pipeline } from "./pipeline";
import { checkOn, constantTerm, type Term } from "./term";

/** What the place of an expression allows in it. */
export interface Place {
  /** Full-text functions. */
  searches?: boolean;
  /** BUCKET. */
  groups?: boolean;
  /** Asked first about each part of the expression. */
  intercept?(expression: Expression): Term | undefined;
}

const LOGICAL = new Set(["AND", "OR", "NOT"]);

export function bind(pipeline: Pipeline, expression: Expression, place: Place = {}): Term {
  const intercepted = place.intercept?.(expression);
  if (intercepted) return intercepted;
  switch (expression.node) {
    case "literal": {
      const { type, value } = expression;
      return constantTerm(type, typeof value === "object" && value !== null ? toCell(value) : value);
    }
    case "column":
      return pipeline.scope.read(expression);
    case "parameter":
      return bindParameter(pipeline, expression);
    case "star":
      throw new QueryError("* can only stand in COUNT(*)", expression.span);
    case "map":
      throw new QueryError("options can only be a function's last argument", expression.span);
    case "call":
      return bindFunction(pipeline, expression, place);
  }
}

function bindFunction(pipeline: Pipeline, call: CallExpression, place: Place): Term {
  const { name, span } = call;
  if (isFullText(name)) {
    if (!place.searches)
      throw new QueryError(`${name} can only be a condition of WHERE, alone or with AND, OR and NOT`, span);
    const operands = bindOperands(pipeline, call, {});
    const terms = operands.map(({ term }) => term);
    return checkOn(terms, () => bindFullText(pipeline, call, operands));
  }
  const scalar = scalarFunction(name);
  if (!scalar) throw unavailable(call);
  if (scalar.names.includes("BUCKET") && !place.groups) {
    throw new QueryError(
      `${name} can only be used to group, after the BY of STATS`,
      span,
      "use DATE_TRUNC or ROUND here",
    );
  }
  const inner = place.searches && !LOGICAL.has(name) ? { ...place, searches: false } : place;
  return bindCall(pipeline, scalar, call, bindOperands(pipeline, call, inner));
}

function unavailable({ name, span }: CallExpression): Error {
  if (aggregateFunction(name))
    return new QueryError(
      `the aggregate function ${name} cannot be used here`,
      span,
      "compute it in a STATS of its own",
    );
  if (KNOWN_FUNCTIONS.has(name)) return new NotEvaluated(`the function ${name} cannot run offline`, span);
  const near = closest(name, KNOWN_FUNCTIONS);
  if (near) return new QueryError(`unknown function ${name}`, span, `did you mean ${near}?`);
  return new NotEvaluated(`the function ${name} is not one that alertform knows`, span);
}

export function bindOperands(pipeline: Pipeline, { args }: CallExpression, place: Place): Operand[] {
  return args.map((expression) => {
    if (expression.node !== "map") return { expression, term: bind(pipeline, expression, place) };
    const options = new Map<string, Cell>();
    for (const [key, value] of expression.entries) {
      if (value.node === "map") throw new NotEvaluated(`the option "${key}" has options of its own`, value.span);
      const { constant } = bind(pipeline, value);
      if (!constant) throw new QueryError(`the option "${key}" must be a constant`, value.span);
      options.set(key, constant());
    }
    return { expression, options, term: { ...constantTerm("unsupported", null), key: undefined } };
  });
}

export function bindCondition(pipeline: Pipeline, expression: Expression, place: Place = {}): Term {
  const term = bind(pipeline, expression, { ...place, searches: true });
  if (term.type === "boolean" || term.type === "null") return term;
  throw new QueryError(`a condition must be a boolean, not ${term.type}`, expression.span, "compare it with something");
}

const UNSTORABLE: readonly Type[] = ["date_period", "time_duration"];

/** For an expression that becomes a column. */
export function bindValue(pipeline: Pipeline, expression: Expression, place?: Place): Term {
  const term = bind(pipeline, expression, place);
  if (!UNSTORABLE.includes(term.type)) return term;
  throw new QueryError("a time span cannot be a column", expression.span, "add it to a date, or take it from one");
}
