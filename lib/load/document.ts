import type { Json, Path } from "../core/json";
import type { Finding, Location, Problem } from "../core/problems";
import { locateInside } from "./inside";

/** One document as it was written, not yet checked. */
export interface SourceDocument {
  value: Json;
  /** Where the value at `path`, or its key, was written; or else its nearest parent. */
  locate(path: Path, part?: "key" | "value"): Location;
  /** It comes from a manifest or an export, so what looks like a variable is only text. */
  interpolated?: boolean;
  /** It has no variables, shared parts or undefined members, so it can be checked without a copy. */
  literal?: boolean;
  /** It is a copy of an object on a server, which other files may repeat or name by its server id. */
  exported?: boolean;
  /** Its reader has reported an error in it. It only tells which id it meant to declare. */
  broken?: boolean;
}

/** The document with a value that was made from its own. What its reader found `literal` was the old value. */
export function withValue(document: SourceDocument, value: Json): SourceDocument {
  return { ...document, value, literal: false };
}

export interface Documents {
  documents: SourceDocument[];
  problems: Problem[];
}

/** A finding that may be about a key, not its value. */
export interface Flaw extends Finding {
  part?: "key" | "value";
}

/** `value` is the document with its variables filled in. */
export function problemAt(
  document: SourceDocument,
  { path, part, span, ...finding }: Flaw,
  value = document.value,
): Problem {
  return { ...finding, ...locateInside(document.locate(path, part), value, path, span) };
}

/** About a file as a whole, so it points at no line. */
export function fileError(file: string, code: string, message: string, fix?: string): Problem {
  return { severity: "error", code, message, fix, file };
}

export function formatLocation({ file, line, column, construct }: Location): string {
  return `${file}:${line}:${column}${construct === undefined ? "" : ` (${construct})`}`;
}
