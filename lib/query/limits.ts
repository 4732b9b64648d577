import { isShallow, type Json } from "../core/json";
import { LIMITS } from "../core/limits";
import { QueryError, type Span } from "./errors";

export function checkLength(query: string): void {
  if (query.length <= LIMITS.queryLength) return;
  const span = { start: LIMITS.queryLength, end: LIMITS.queryLength + 1 };
  throw new QueryError(`the query is over ${LIMITS.queryLength} characters`, span, "move long lists into a value list");
}

/** Also bounds the parts that are never lowered, but are still compared, hashed and sent. */
export function checkJsonDepth(query: Json): void {
  if (isShallow(query, LIMITS.jsonDepth)) return;
  throw new QueryError(`the query's JSON is nested more than ${LIMITS.jsonDepth} deep`, undefined, "flatten it");
}

export function checkDepth(depth: number, span?: Span): void {
  if (depth <= LIMITS.queryDepth) return;
  throw new QueryError(`the query is nested more than ${LIMITS.queryDepth} deep`, span, "flatten it");
}
