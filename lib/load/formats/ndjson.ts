import { isObject, isShallow, type Json, type JsonObject } from "../../core/json";
import { LIMITS } from "../../core/limits";
import { needMemoryToParse } from "../../core/memory";
import { once } from "../../core/once";
import type { Documents, SourceDocument } from "../document";
import { SourceText } from "../source-text";
import { parseJson } from "./json";

/** A file with this many bad lines is something else, and more errors would not help. */
const MAX_BAD_LINES = 20;

/** One document a line. Kibana writes these files, so their text is never searched for variables. */
export function parseNdjson(source: SourceText): Documents {
  if (!/\S/.test(source.text)) {
    const empty = source.error(
      0,
      "empty-file",
      "this file is empty, as a failed export is",
      "export again, or delete it",
    );
    return { documents: [], problems: [{ ...empty, severity: "warning" }] };
  }
  // An editor that formats JSON spreads an export of one object over many lines.
  const parts = /^\s*[{[][ \t]*\n/.test(source.text) ? [source] : linesOf(source);
  const result: Documents = { documents: [], problems: [] };
  let bad = 0;
  for (const part of parts) {
    const { documents, problems } = parseCompact(part) ?? parseJson(part);
    for (const document of documents) result.documents.push({ ...document, interpolated: true, exported: true });
    for (const problem of problems) result.problems.push(problem);
    if (problems.length > 0 && ++bad === MAX_BAD_LINES) break;
  }
  return result;
}

/** The quick way, for a line as Kibana writes it. One that prints back the same has lost no key and no digit. */
function parseCompact(line: SourceText): Documents | undefined {
  needMemoryToParse(line.text, line.purpose);
  try {
    const value = JSON.parse(line.text) as Json;
    if (!isObject(value) || !isShallow(value, LIMITS.nestingDepth) || JSON.stringify(value) !== line.text)
      return undefined;
    const careful = once(() => parseJson(line).documents[0]);
    const locate: SourceDocument["locate"] = (path, part) =>
      (path.length > 0 ? careful()?.locate(path, part) : undefined) ?? line.at(0);
    return { documents: [{ value, locate }], problems: [] };
  } catch {
    // The careful way says what is wrong.
    return undefined;
  }
}

function* linesOf({ file, text }: SourceText): Generator<SourceText> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    // Files joined with `cat` keep their byte order marks.
    if (end > start) yield new SourceText(file, text.slice(start, end).replace(/^\uFEFF/, ""), line);
    start = end + 1;
  }
}

/** The objects on the whole lines at the start of a file. */
export function* leadingObjects(head: string): Generator<JsonObject> {
  for (const line of head.split(/[\r\n]/)) {
    if (!line.trimEnd().endsWith("}")) continue;
    try {
      const value: unknown = JSON.parse(line.trim());
      if (isObject(value)) yield value;
    } catch {
      // Reading the file in full reports it, if the file turns out to matter.
    }
  }
}
