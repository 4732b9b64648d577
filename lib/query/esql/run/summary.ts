import { LIMITS } from "../../../core/limits";
import { NotEvaluated, QueryError } from "../../errors";
import { aggregateFunction } from "../aggregates";
import type { Assignment, Expression } from "../ast";
import { type Aggregate, bindAggregate } from "./aggregate";
import { bindCondition, bindValue } from "./bind";
import { Frame } from "./frame";
import { type GroupIds, groupIdsIn, groupIdTerm } from "./group-ids";
import { firstRowsOf, type Groups } from "./groups";
import type { CommandOf, Pipeline } from "./pipeline";
import { storedTerm, type Term } from "./term";
import { gather } from "./vector";

export interface Key {
  name: string;
  expression: Expression;
  /** Its value for a row, which may be a list. */
  input: Term;
  /** Its value for a group. */
  output: Term;
}

export interface Summarizer {
  /** Undefined without keys. */
  idsIn(frame: Frame): GroupIds | undefined;
  /** Makes one row of each group. */
  summarize(frame: Frame, groups: Groups): Frame;
}

/** What STATS and INLINE STATS have in common. */
interface Summary {
  keys: readonly Key[];
  /** Terms of the summary's rows, but for those that a key of the same name replaces. */
  values: ReadonlyMap<string, Term>;
  /** Takes a single-valued term for each key. */
  summarizer: (singles: readonly Term[]) => Summarizer;
}

function isSame(a: Expression, b: Expression): boolean {
  if (a.node === "literal" && b.node === "literal") return a.type === b.type && String(a.value) === String(b.value);
  if (a.node === "call" && b.node === "call") {
    return (
      a.name === b.name &&
      a.args.length === b.args.length &&
      a.args.every((arg, at) => isSame(arg, b.args[at] as Expression))
    );
  }
  return a.node === b.node && "name" in a && "name" in b && a.name === b.name;
}

const isBucket = (expression: Expression) => expression.node === "call" && ["BUCKET", "BIN"].includes(expression.name);

function bindKeys(pipeline: Pipeline, groups: readonly Assignment[]): Key[] {
  if (groups.length > LIMITS.statsKeys) throw new NotEvaluated(`STATS has more than ${LIMITS.statsKeys} keys`);
  const keys = new Map<string, Key>();
  for (const { name, value } of groups) {
    const input = bindValue(pipeline, value, { groups: true });
    if (input.field === "_source") throw new QueryError("STATS cannot group by _source", value.span);
    keys.delete(name);
    keys.set(name, { name, expression: value, input, output: storedTerm(input.type, true) });
  }
  return [...keys.values()];
}

export function bindSummary(pipeline: Pipeline, command: CommandOf<"STATS" | "INLINE STATS">): Summary {
  const keys = bindKeys(pipeline, command.groups);
  const named = new Map(keys.map((key) => [key.name, key]));
  const keyFor = (part: Expression) => {
    if (part.node === "column") return named.get(part.name);
    return isBucket(part) ? keys.find(({ expression }) => isSame(expression, part)) : undefined;
  };
  // Even inside an aggregate, a key hides a column of the same name.
  const inside = { intercept: (part: Expression) => keyFor(part)?.input };
  const aggregates = new Map<Term, Aggregate>();

  const bindOne = ({ value, filter: condition, span }: Assignment) => {
    const filter = condition && bindCondition(pipeline, condition, inside);
    const before = aggregates.size;
    const intercept = (part: Expression) => {
      const entry = part.node === "call" && aggregateFunction(part.name);
      if (entry) {
        const aggregate = bindAggregate(pipeline, entry, part, filter, inside);
        const term = storedTerm(aggregate.type, true);
        aggregates.set(term, aggregate);
        return term;
      }
      const key = keyFor(part);
      if (key || part.node !== "column") return key?.output;
      pipeline.scope.require(part);
      throw new QueryError(
        `"${part.name}" is neither grouped by nor inside an aggregate function`,
        part.span,
        `add it after BY, or write VALUES(${part.name})`,
      );
    };
    if (value.node === "column" && named.has(value.name)) {
      throw new QueryError(
        `"${value.name}" is already a column of the result, since it is after BY`,
        span,
        "remove it here",
      );
    }
    const term = bindValue(pipeline, value, { intercept });
    if (term.constant)
      throw new QueryError("STATS needs an aggregate function here, not a constant", value.span, "add it with EVAL");
    if (filter && aggregates.size === before)
      throw new QueryError("WHERE can only follow an aggregate function here", span);
    return term;
  };

  const values = new Map<string, Term>();
  for (const assignment of command.aggregates) {
    if (values.delete(assignment.name) || named.has(assignment.name)) {
      pipeline.warn(`"${assignment.name}" is computed twice in one STATS, and only the last is kept`);
    }
    const term = bindOne(assignment);
    if (!named.has(assignment.name)) values.set(assignment.name, term);
  }

  const summarizer = (singles: readonly Term[]): Summarizer => {
    const ids = singles.length > 0 ? groupIdTerm(singles) : undefined;
    return {
      idsIn: (frame) => ids && groupIdsIn(frame, ids),
      summarize(frame, groups) {
        const [summary, firstRows] = [Frame.blank(groups.size), firstRowsOf(groups)];
        keys.forEach(({ output }, at) => summary.store(output, gather(frame.get(singles[at] as Term), firstRows)));
        for (const [term, aggregate] of aggregates) summary.store(term, aggregate.compute(frame, groups));
        return summary;
      },
    };
  };
  return { keys, values, summarizer };
}
