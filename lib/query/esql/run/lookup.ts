import { needEntry, needMemory } from "../../../core/memory";
import { didYouMean } from "../../../core/suggest";
import { NotEvaluated, QueryError } from "../../errors";
import { ROWS } from "../../memory";
import { type Cell, cellAt, isList } from "../../table/table";
import type { Name } from "../ast";
import type { Type } from "../types";
import { newFloats, newInts } from "./allocate";
import { mapCells } from "./call";
import { checkRowCount } from "./expand";
import { indexColumns } from "./fields";
import { Frame } from "./frame";
import type { CommandOf, Pipeline } from "./pipeline";
import { checkOn, derivedTerm, storedTerm, type Term } from "./term";
import { numeric, type Vector } from "./vector";

const FAMILIES: Partial<Record<Type, Type>> = { text: "keyword", integer: "double", long: "double" };
const JOINABLE: readonly Type[] = ["keyword", "integer", "long", "double", "boolean", "ip", "date", "date_nanos"];

function checkKey({ name, span }: Name, left: Type, right: Type): void {
  const alike = (FAMILIES[left] ?? left) === (FAMILIES[right] ?? right);
  if (!alike)
    throw new QueryError(
      `"${name}" is ${left} here, but ${right} in the lookup index`,
      span,
      "convert it with EVAL first",
    );
  if (!JOINABLE.includes(right))
    throw new QueryError(`LOOKUP JOIN cannot join on "${name}", which is ${right} in the lookup index`, span);
}

/** Undefined where a key is null or a list, since neither matches anything. */
function keyAt(vectors: readonly Vector[], row: number, warn: (reason: string) => void): string | undefined {
  const cells = vectors.map((vector) => cellAt(vector, row));
  if (cells.some(isList)) warn("LOOKUP JOIN encountered multi-value");
  return cells.some((cell) => cell === null || isList(cell)) ? undefined : JSON.stringify(cells.map(String));
}

function rowsByKey(
  frame: Frame,
  keys: readonly Term[],
  warn: (reason: string) => void,
): Map<string | undefined, number[]> {
  const vectors = keys.map((key) => frame.get(key));
  const rows = new Map<string | undefined, number[]>();
  for (let row = 0; row < frame.size; row++) {
    const key = keyAt(vectors, row, warn);
    if (key === undefined) continue;
    needMemory(16, ROWS);
    if (rows.get(key)?.push(row)) continue;
    needEntry(rows.size, ROWS);
    needMemory(64 + 2 * key.length, ROWS);
    rows.set(key, [row]);
  }
  return rows;
}

const NO_MATCH = [NaN];

export function lookupJoin(pipeline: Pipeline, { index, on, span }: CommandOf<"LOOKUP JOIN">): void {
  const { table, scope } = pipeline;
  const indexNames = table.column("_index");
  const events = table.rowsIn([index.name]).filter((row) => cellAt(indexNames, row) === index.name);
  if (events.length === 0)
    throw new NotEvaluated(`LOOKUP JOIN needs the index ${index.name}, and no event is of it`, index.span);
  const lookup = Frame.ofEvents(events, false);
  const columns = new Map(indexColumns(table, [index.name]));

  const leftKeys = on.map((name) => scope.read(name));
  const rightKeys = on.map((name, place) => {
    const right = columns.get(name.name);
    if (!right)
      throw new QueryError(
        `unknown column "${name.name}" in ${index.name}`,
        name.span,
        didYouMean(name.name, columns.keys()),
      );
    const left = leftKeys[place] as Term;
    const type = left.type === "null" && pipeline.options.unknownColumns === "null" ? right.type : left.type;
    checkOn([left, right], () => checkKey(name, type, right.type));
    return right;
  });
  const warn = pipeline.warnerFor(span);
  const candidates = rowsByKey(lookup, rightKeys, warn);
  const readsRun = leftKeys.some((key) => key.perRun);
  const matched = storedTerm("integer", pipeline.isPerRun(readsRun));

  pipeline.addRowWise((frame) => {
    const vectors = leftKeys.map((key) => frame.get(key));
    needMemory(8 * frame.size, ROWS);
    const found = Array.from({ length: frame.size }, (_, row) => candidates.get(keyAt(vectors, row, warn)) ?? NO_MATCH);
    const size = found.reduce((sum, matches) => sum + matches.length, 0);
    checkRowCount(size);
    const [rows, partners] = [newInts(size), newFloats(size)];
    let next = 0;
    found.forEach((matches, row) => {
      partners.set(matches, next);
      rows.fill(row, next, (next += matches.length));
    });
    return frame.pick(rows).store(matched, numeric(partners));
  }, readsRun);

  for (const { name } of on) columns.delete(name);
  for (const [name, term] of columns) {
    const read = (row: Cell) => (row === null ? null : cellAt(lookup.get(term), row as number));
    scope.append(
      name,
      derivedTerm(term.type, [matched], (frame) => mapCells(frame, matched, read)),
    );
  }
}
