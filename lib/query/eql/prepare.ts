import type { Json, JsonObject } from "../../core/json";
import { NotEvaluated, QueryError } from "../errors";
import { NO_ROWS, union } from "../predicate/rows";
import type { EventTable, Field, Rows, Value } from "../table/table";
import { distinctSteps, fieldsIn, type Query, type Step } from "./ast";
import { joinKeys, keyOrder, type Found, type Key, type Stage } from "./keys";
import { withMissingEvents } from "./missing";
import { readOptions, type Options } from "./options";
import { timelineOf, type Timeline } from "./order";
import { parseEql } from "./parse";
import { applyPipes, takeFrom } from "./pipes";
import { matchSamples } from "./sample";
import { Scope, typeOfField, type UnknownFields } from "./scope";
import { dateText } from "./script";
import { matchSequences } from "./sequence";
import { stepFilter } from "./steps";
import { verify } from "./verify";

interface EqlMatch {
  /** One for each step, `MISSING` for a missing event. */
  rows: number[];
  /** As Elasticsearch shows them. Empty where the query has none. */
  joinKeys: (Value | null)[];
}

export interface PreparedEql {
  form: Query["form"];
  /** The fields that it needs, which leaves out the optional ones. */
  fields: string[];
  /** Leaving any other row out of a search changes nothing. */
  candidates: () => Rows;
  /** Searches these rows. `size` overrides the option, and `now` is needed only by date math. */
  run(rows: Rows, size?: number, now?: number): EqlMatch[];
}

interface PrepareOptions {
  /** Those of the EQL search API. */
  options?: JsonObject;
  unknownFields?: UnknownFields;
  /** All the rows that will ever be searched. Default: those of the table. */
  among?: Rows;
}

/** Checks a query against a table and readies it for many windows. */
export function prepareEql(table: EventTable, text: Json, given: PrepareOptions = {}): PreparedEql {
  const query = parseEql(text);
  const options = readOptions(given.options ?? {});
  const scope = new Scope(table, given.unknownFields ?? "error");
  verify(query, scope);
  if (options.unsupported) throw new NotEvaluated(`the option "${options.unsupported}" needs a cluster`);

  const { form, steps, pipes } = query;
  const bound = distinctSteps(query).map((step) => ({
    step,
    ...stepFilter(step, scope, options, given.among ?? table.all),
    keys: joinKeys(step.keys, scope),
  }));
  const keyFields = (steps[0] as Step).keys.map((_, at) => bound.map(({ keys }) => keys.fields[at]).find(Boolean));
  const order = keyOrder(keyFields);
  const timeline = form === "sample" ? undefined : timelineFor(scope, options);

  // `size` cuts the matches before the pipes do, from the end that the first pipe names.
  const end = pipes[0]?.name ?? options.position;

  const search = (rows: Rows, size: number, now: number | undefined): Found[] => {
    const stageOf = new Map<Step | undefined, Stage>();
    for (const { step, keep, keys } of bound) {
      const kept = keep(rows, now);
      if (kept.length === 0 && !step.missing && step !== query.until) return [];
      stageOf.set(step, { rows: kept, keys, missing: step.missing });
    }
    const stages = steps.map((step) => stageOf.get(step) as Stage);
    if (!timeline) return matchSamples({ stages, perKey: options.maxSamplesPerKey, size, order });
    if (form === "event") {
      const { rows: kept } = stages[0] as Stage;
      const sorted = timeline.compare ? Array.from(kept).sort(timeline.compare) : kept;
      const shown = end === "head" ? sorted.slice(0, size) : sorted.slice(Math.max(0, sorted.length - size));
      return applyPipes(
        Array.from(shown, (row) => ({ key: [], rows: [row] })),
        pipes,
      );
    }
    const maxspan = (query.maxspan ?? Infinity) * timeline.unitsPerMillisecond;
    const present = stages.filter(({ missing }) => !missing);
    const found = matchSequences({ stages: present, until: stageOf.get(query.until), maxspan, timeline, order });
    return applyPipes(takeFrom(end, size, withMissingEvents(found, stages, maxspan, timeline)), pipes);
  };

  const candidates = () => {
    let [all, throws] = [NO_ROWS, false];
    for (const { step, reach } of bound) {
      const { kept, failed } = reach();
      all = union(all, union(kept, failed));
      throws ||= failed.length > 0;
      if (kept.length === 0 && !step.missing && step !== query.until) return throws ? all : NO_ROWS;
    }
    return all;
  };

  const references = bound.flatMap(({ step }) => [...fieldsIn(step.condition), ...step.keys]);
  const fields = new Set(references.filter(({ optional }) => !optional).map(({ name }) => name));
  if (steps.some(({ category }) => category !== undefined)) fields.add(options.categoryField);

  // A sample's keys come from an aggregation, which leaves a date as a number.
  const show = (key: Key) => key.map((value, at) => (form === "sample" ? value : shownKey(keyFields[at], value)));
  return {
    form,
    fields: [...fields],
    candidates,
    run: (rows, size = options.size, now) =>
      search(rows, size, now).map((found) => ({ rows: found.rows, joinKeys: show(found.key) })),
  };
}

function shownKey(field: Field | undefined, value: Value | null): Value | null {
  return value !== null && field && typeOfField(field) === "date" ? dateText(field, value) : value;
}

function timelineFor(scope: Scope, { timestampField, tiebreakerField }: Options): Timeline {
  const time = scope.resolve({ name: timestampField, optional: false });
  if (time && typeOfField(time) !== "date" && typeOfField(time) !== "integer") {
    throw new QueryError(`the timestamp field "${time.name}" is a ${time.type}`, undefined, "map it as a date");
  }
  const tiebreaker =
    tiebreakerField === undefined ? undefined : scope.resolve({ name: tiebreakerField, optional: false });
  return timelineOf(scope.table, time, tiebreaker);
}
