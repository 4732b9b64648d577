import { cellAt, type Value, valuesOf } from "../../table/table";
import { toCell } from "../functions/define";
import { addExpansion, expand } from "./expand";
import { groupRows, placesOfRows } from "./groups";
import type { CommandOf, Pipeline } from "./pipeline";
import { Scope } from "./scope";
import { bindSummary, type Key } from "./summary";
import { storedTerm, type Term } from "./term";
import { fromCells, gather, numeric, sequence, type Vector } from "./vector";

/** Keys that are one column under two names take each of its values together, not each pair of them. */
function singlesOf(keys: readonly Key[], make: (input: Term) => Term): Term[] {
  const made = new Map<Term, Term>();
  return keys.map(({ input }) => made.get(input) ?? (made.set(input, make(input)).get(input) as Term));
}

/** A row whose key is a list is in the group of each distinct value. */
export function stats(pipeline: Pipeline, command: CommandOf<"STATS" | "INLINE STATS">): void {
  const { keys, values, summarizer } = bindSummary(pipeline, command);
  const own = summarizer(singlesOf(keys, (input) => addExpansion(pipeline, input, true)));
  pipeline.add((frame) => own.summarize(frame, groupRows(own.idsIn(frame), frame.size)), own);
  pipeline.scope = new Scope();
  for (const [name, term] of values) pipeline.scope.append(name, term);
  for (const { name, output } of keys) pipeline.scope.append(name, output);
}

/** Folds the cells of expanded rows back into the rows that they came from. */
function collect(vector: Vector, origins: Vector, expanded: number, size: number): Vector {
  const lists = Array.from({ length: size }, (): Value[] => []);
  for (let row = 0; row < expanded; row++) {
    for (const value of valuesOf(cellAt(vector, row))) lists[cellAt(origins, row) as number]?.push(value);
  }
  return fromCells(lists.map(toCell));
}

/** Each row gains its group's results. One that is in several groups gains a list of them. */
export function inlineStats(pipeline: Pipeline, command: CommandOf<"STATS" | "INLINE STATS">): void {
  const { keys, values, summarizer } = bindSummary(pipeline, command);
  const expansions: [input: Term, single: Term][] = [];
  const singles = singlesOf(keys, (input) => {
    const single = storedTerm(input.type, true);
    expansions.push([input, single]);
    return single;
  });
  const own = summarizer(singles);
  const origin = storedTerm("integer", true);
  const outputs = [...values].map(([name, value]) => ({ name, value, joined: storedTerm(value.type, true) }));

  pipeline.add((frame) => {
    const result = frame.extend().store(origin, numeric(Float64Array.from(sequence(frame.size))));
    const expanded = expansions.reduce((rows, [input, single]) => expand(rows, input, single, true), result);
    const groups = groupRows(own.idsIn(expanded), expanded.size);
    const summary = own.summarize(expanded, groups);
    const places = placesOfRows(groups);
    for (const { value, joined } of outputs) {
      const vector = gather(summary.get(value), places);
      result.store(
        joined,
        expanded.size === frame.size ? vector : collect(vector, expanded.get(origin), expanded.size, frame.size),
      );
    }
    return result;
  });
  for (const { name, joined } of outputs) pipeline.scope.append(name, joined);
  for (const { name, input } of keys) pipeline.scope.append(name, input);
}
