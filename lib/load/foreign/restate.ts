import { getPath, type Json, type JsonObject, own, type Path } from "../../core/json";
import { camelCase, snakeCase } from "../../core/letter-case";
import { type SourceDocument, withValue } from "../document";

/** A copy with its own keys, not those further down, in snake case, and without its nulls. */
export function snakeKeys(object: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(object).flatMap(([key, value]) => (value === null ? [] : [[snakeCase(key), value]])),
  );
}

/** A part of a document, as a document. */
export function partOf(document: SourceDocument, base: Path): SourceDocument {
  return {
    ...document,
    value: getPath(document.value, base) ?? null,
    locate: (path, part) => document.locate([...base, ...path], part),
  };
}

/**
 * `value`, located in the document that it was made from. Its fields were written under `base`, perhaps in camel
 * case, except those that `moved` gives another path.
 */
export function restate(
  document: SourceDocument,
  value: JsonObject,
  base: Path = [],
  moved: Record<string, (string | number)[]> = {},
): SourceDocument {
  const originOf = (path: Path): Path => {
    if (path.length === 0) return path;
    const elsewhere = own(moved, String(path[0])) as Path | undefined;
    const origin = [...(elsewhere ?? base)];
    for (const step of path.slice(elsewhere ? 1 : 0)) {
      const written: Json | undefined = getPath(document.value, [...origin, step]);
      origin.push(written === undefined && typeof step === "string" ? camelCase(step) : step);
    }
    return origin;
  };
  return { ...withValue(document, value), locate: (path, part) => document.locate(originOf(path), part) };
}
