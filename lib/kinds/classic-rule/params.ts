import { asObject, isObject, isShallow, type Json, jsonEqual, type JsonObject, own } from "../../core/json";
import { LIMITS } from "../../core/limits";
import { ES_QUERY, INDEX_THRESHOLD, ruleType } from "./rule-types";

/** The search body of an `esQuery`, however it is written. Undefined unless it is a JSON object. */
export function parseEsQuery(value: Json | undefined): JsonObject | undefined {
  try {
    const body: unknown = typeof value === "string" ? JSON.parse(value) : value;
    return isObject(body) ? body : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Parsing rounds a number of 16 digits or more, which would hide a change to it. Such a query stays text, as does one
 * too deep to walk.
 */
function canonicalEsQuery(value: Json | undefined): Json | undefined {
  const rounds = typeof value === "string" && /\d{16}/.test(value.replace(/"(?:[^"\\]|\\.)*"|\./g, ""));
  const body = rounds ? undefined : parseEsQuery(value);
  return body && isShallow(body, LIMITS.jsonDepth) ? body : value;
}

export function paramsToWire(type: string, params: JsonObject = {}): JsonObject {
  if (type !== ES_QUERY || !isObject(params.esQuery)) return params;
  return { ...params, esQuery: JSON.stringify(params.esQuery, null, 2) };
}

export function paramsFromWire(type: Json | undefined, value: Json | undefined): JsonObject {
  const known = ruleType(type);
  if (!known) return asObject(value);
  const isUnset = (key: string, member: Json | undefined) =>
    member === undefined || (Object.hasOwn(known.params.shape, key) && (member === null || jsonEqual(member, [])));
  const set = Object.entries(asObject(value)).filter(([key, member]) => !isUnset(key, member));
  const params = { ...known.defaults, ...Object.fromEntries(set) };
  if (type === ES_QUERY && params.esQuery !== undefined) params.esQuery = canonicalEsQuery(params.esQuery);
  if (type === INDEX_THRESHOLD && typeof params.index === "string") params.index = [params.index];
  return params;
}

export function paramsToDocument(type: Json | undefined, value: Json | undefined): JsonObject {
  const known = ruleType(type);
  let params = asObject(value);
  if (!known) return params;
  // Below the document and its params, a file could not hold it as a mapping.
  if (type === ES_QUERY && !isShallow(params.esQuery, LIMITS.nestingDepth - 2))
    params = { ...params, esQuery: JSON.stringify(params.esQuery) };
  const keys = new Set([...Object.keys(known.params.shape), ...Object.keys(params)]);
  const chosen = [...keys].filter((key) => !jsonEqual(own(params, key), own(known.defaults, key)));
  return Object.fromEntries(chosen.map((key) => [key, own(params, key)]));
}
