import {
  formatPath,
  isEmpty,
  isObject,
  type Json,
  jsonEqual,
  own,
  type Path,
  sortedSet,
  sortKeys,
} from "../../core/json";
import { needMemory } from "../../core/memory";
import { count } from "../../core/wording";
import type { FieldChange } from "../../reconcile/results";
import { editsBetween } from "./edits";
import { escapeNonAscii, escapeText, quote } from "../escape";
import { REPORT } from "../memory";
import { lineRows } from "./lines";
import type { Row } from "./rows";

/** Undefined is absent. */
type Side = Json | undefined;

/** Values longer than this go on lines of their own. */
const INLINE_WIDTH = 80;
const ROW_BYTES = 200;

export function fieldRows({ path, before, after }: FieldChange): Row[] {
  // A plan writes absence as null, so here alone the two cannot be told apart.
  if (before === null && after === null) return [{ sign: "~", text: `${labelOf(path)} = null (added or removed)` }];
  needMemory(bytesToShow(before) + bytesToShow(after), REPORT);
  return valueRows(path, before ?? undefined, after ?? undefined);
}

/** Each scalar and each line of a text may become a row. Its text is quoted, escaped and printed. */
function bytesToShow(value: Side): number {
  if (typeof value === "object" && value !== null)
    return Object.values(value).reduce((sum: number, member) => sum + bytesToShow(member), 0);
  if (typeof value !== "string") return ROW_BYTES;
  let lines = 1;
  for (let at = value.indexOf("\n"); at >= 0; at = value.indexOf("\n", at + 1)) lines++;
  return lines * ROW_BYTES + 4 * value.length;
}

const labelOf = (path: Path) => escapeText(formatPath(path));

function valueRows(path: Path, before: Side, after: Side): Row[] {
  if (jsonEqual(before, after)) return [];
  const sides = [before, after].filter((side) => side !== undefined);
  const sign = before === undefined ? "+" : after === undefined ? "-" : "~";
  const label = labelOf(path);

  if (sides.every(isObject) && !sides.every(isEmpty)) {
    const member = (side: Side, key: string) => (isObject(side) ? own(side, key) : undefined);
    const keys = sortedSet(sides.flatMap((side) => Object.keys(side)));
    return keys.flatMap((key) => valueRows([...path, key], member(before, key), member(after, key)));
  }
  if (sides.every((side) => Array.isArray(side))) {
    const [old, fresh] = [(before ?? []) as Json[], (after ?? []) as Json[]];
    if (sides.some((side) => side.some(isObject))) return objectListRows(path, old, fresh);
    if (sign === "~" || quote(sides[0] ?? []).length > INLINE_WIDTH) {
      return [{ sign, text: `${label} = [` }, ...itemRows(old, fresh), { sign: " ", text: "]" }];
    }
  }
  if (sides.every((side) => typeof side === "string") && sides.some((side) => side.trimEnd().includes("\n"))) {
    return [{ sign, text: `${label} =` }, ...lineRows(before as string | undefined, after as string | undefined)];
  }

  const [old = "", fresh] = tellApart(sides.map(quote));
  if (fresh === undefined) return [{ sign, text: `${label} = ${old}` }];
  if (old.length + fresh.length <= INLINE_WIDTH) return [{ sign, text: `${label} = ${old} -> ${fresh}` }];
  return [
    { sign, text: `${label} =` },
    { sign: "-", text: old, inner: true },
    { sign: "+", text: fresh, inner: true },
  ];
}

/** Spells out the texts that differ only in how their accents are encoded. */
function tellApart(texts: string[]): string[] {
  const alike = new Set(texts.map((text) => text.normalize())).size < new Set(texts).size;
  return alike ? texts.map(escapeNonAscii) : texts;
}

function itemRows(before: Json[], after: Json[]): Row[] {
  const texts = tellApart([...before, ...after].map(quote));
  const [old, fresh] = [texts.slice(0, before.length), texts.slice(before.length)];
  const row = (sign: Row["sign"]) => (text: string) => ({ sign, text, inner: true }) satisfies Row;
  return editsBetween(old, fresh).flatMap(({ kept, beforeIndex, afterIndex, removed, added }) => [
    ...(kept > 2
      ? [row("#")(count(kept, "unchanged item"))]
      : old.slice(beforeIndex - kept, beforeIndex).map(row(" "))),
    ...old.slice(beforeIndex, beforeIndex + removed).map(row("-")),
    ...fresh.slice(afterIndex, afterIndex + added).map(row("+")),
  ]);
}

/** An item that takes another's place is shown as an edit of it. A removed item goes by its old index. */
function objectListRows(path: Path, before: Json[], after: Json[]): Row[] {
  const identify = (item: Json) => JSON.stringify(sortKeys(item));
  return editsBetween(before.map(identify), after.map(identify)).flatMap(
    ({ beforeIndex, afterIndex, removed, added }) =>
      Array.from({ length: Math.max(removed, added) }, (_, offset) =>
        valueRows(
          [...path, (offset < added ? afterIndex : beforeIndex) + offset],
          offset < removed ? before[beforeIndex + offset] : undefined,
          offset < added ? after[afterIndex + offset] : undefined,
        ),
      ).flat(),
  );
}
