import { LIMITS } from "../../../core/limits";
import { needMemory } from "../../../core/memory";
import { NotEvaluated } from "../../errors";
import { ROWS } from "../../memory";
import { type Cell, cellAt, type EventTable } from "../../table/table";
import type { Command } from "../ast";
import { parseEsql } from "../parse";
import { lookingAhead, type Window } from "./ahead";
import { assign } from "./eval";
import { mvExpand } from "./expand";
import { dissect, grok } from "./extract";
import type { Frame } from "./frame";
import { from } from "./from";
import type { AnswerColumn } from "./json";
import { limit, limitAnswer } from "./limit";
import { lookupJoin } from "./lookup";
import { manyWindows } from "./many-windows";
import { type CommandOf, type EsqlOptions, Pipeline, type Run, through } from "./pipeline";
import { drop, keep, rename } from "./projection";
import { sort } from "./sort";
import { inlineStats, stats } from "./stats";
import type { Term } from "./term";
import { where } from "./where";
import { timesOf, windowCutter } from "./window";

export interface PreparedEsql {
  columns: readonly AnswerColumn[];
  /** The patterns of FROM. */
  indices: readonly string[];
  /** The fields of the source that it names, as names or patterns. */
  fields: readonly string[];
  /** The rows of the answer, which may be given again and so must not be changed. `cellToJson` turns their cells into what a response has. */
  run(run: Run): Cell[][];
}

const COMMANDS: { [Name in Command["command"]]: (pipeline: Pipeline, command: CommandOf<Name>) => void } = {
  FROM: from,
  ROW: assign,
  EVAL: assign,
  WHERE: where,
  STATS: stats,
  "INLINE STATS": inlineStats,
  KEEP: keep,
  DROP: drop,
  RENAME: rename,
  SORT: sort,
  LIMIT: limit,
  DISSECT: dissect,
  GROK: grok,
  MV_EXPAND: mvExpand,
  "LOOKUP JOIN": lookupJoin,
  OTHER: (_, { reason, span }) => {
    throw new NotEvaluated(reason, span);
  },
};

function assemble(table: EventTable, text: string, options: EsqlOptions): Pipeline {
  const pipeline = new Pipeline(table, text, options);
  for (const command of parseEsql(text).commands) {
    (COMMANDS[command.command] as (pipeline: Pipeline, command: Command) => void)(pipeline, command);
    pipeline.commands.add(command.command);
    if (pipeline.leading.length + pipeline.steps.length > LIMITS.esqlSteps) {
      throw new NotEvaluated(`the query has more than ${LIMITS.esqlSteps} steps`, command.span);
    }
  }
  limitAnswer(pipeline);
  return pipeline;
}

function eventTimes(pipeline: Pipeline): Float64Array {
  const field = pipeline.options.timeField ?? pipeline.table.timeField;
  const times = timesOf(pipeline.table, field, pipeline.options.fallbackTimeField);
  if (times.length > 0 && times.every(Number.isNaN))
    pipeline.warn(`no event has a time in "${field}", so every window is empty`, "no-time");
  return times;
}

function rowsOf(frame: Frame, terms: readonly Term[]): Cell[][] {
  if (frame.size === 0 || terms.length === 0) return [];
  const vectors = terms.map((term) => frame.get(term));
  needMemory(frame.size * terms.length * 16, ROWS);
  const rows: Cell[][] = [];
  for (let row = 0; row < frame.size; row++) rows.push(vectors.map((vector) => cellAt(vector, row)));
  return rows;
}

function windowRunner(pipeline: Pipeline, events: Frame, terms: readonly Term[]): (window: Window) => Cell[][] {
  const stretchOf = windowCutter(events, eventTimes(pipeline));
  const answerMany = manyWindows(pipeline, events, stretchOf, (frame) => rowsOf(frame, terms));
  const known = answerMany && lookingAhead(answerMany);
  return (window) => {
    const answer = known?.(window);
    if (answer) return answer;
    const { start, end } = stretchOf(window);
    return rowsOf(through(pipeline.steps, events.window(start, end)), terms);
  };
}

/** Checks a query against a table, for any number of runs. Both this and a run may throw as a `Language` does. */
export function prepareEsql(table: EventTable, text: string, options: EsqlOptions): PreparedEsql {
  const pipeline = assemble(table, text, options);
  const named = [...pipeline.scope.columns];
  const terms = named.map(([, term]) => term);
  let events: Frame | undefined;
  let runOn: ReturnType<typeof windowRunner> | undefined;

  return {
    columns: named.map(([name, { type, field }]) => ({ name, type: field === "_source" ? field : type })),
    indices: pipeline.indices ?? [],
    fields: [...pipeline.fields],
    run({ now, window }) {
      pipeline.run = { now, window };
      events ??= through(pipeline.leading, pipeline.source());
      if (!window || !pipeline.indices) return rowsOf(through(pipeline.steps, events.head(events.size)), terms);
      return (runOn ??= windowRunner(pipeline, events, terms))(window);
    },
  };
}
