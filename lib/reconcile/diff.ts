import { isEmpty, isObject, type Json, jsonEqual, own, type Path, sortedSet } from "../core/json";
import { needMemory } from "../core/memory";
import { PLAN } from "./memory";
import type { FieldChange } from "./results";

/** The fields in which two canonical forms differ, in order of path. */
export function diff(before: Json | undefined, after: Json | undefined, path: Path = []): FieldChange[] {
  if (jsonEqual(before, after)) return [];
  // An object that comes or goes is shown field by field, unless it has none to show.
  const opens = (value: Json | undefined, other: Json | undefined) =>
    isObject(value) && (isObject(other) || (other === undefined && !isEmpty(value)));
  if (opens(before, after) || opens(after, before)) {
    const [from, to] = [isObject(before) ? before : {}, isObject(after) ? after : {}];
    const keys = sortedSet([...Object.keys(from), ...Object.keys(to)]);
    return keys.flatMap((key) => diff(own(from, key), own(to, key), [...path, key]));
  }
  const sameShape = Array.isArray(before) && Array.isArray(after) && before.length === after.length;
  if (sameShape && before.every(isObject) && after.every(isObject)) {
    return before.flatMap((item, index) => diff(item, after[index], [...path, index]));
  }
  needMemory(200 + 8 * path.length, PLAN);
  return [{ path, before: before ?? null, after: after ?? null }];
}
