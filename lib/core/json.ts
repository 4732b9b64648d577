export type Json = null | boolean | number | string | Json[] | JsonObject;

/** An undefined member counts as absent, as it does in `JSON.stringify`. */
export interface JsonObject {
  [key: string]: Json | undefined;
}

/** A place inside a value. It is an array because field names may contain dots. */
export type Path = readonly (string | number)[];

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** For reading server answers: anything but an object reads as an empty one. */
export function asObject(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function asArray(value: unknown): Json[] {
  return Array.isArray(value) ? (value as Json[]) : [];
}

export function asString(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

export function asStrings(value: unknown): string[] {
  return asArray(value).filter((item) => typeof item === "string");
}

/** Reads a member by a name that users chose, so that `constructor` finds nothing inherited. */
export function own(object: JsonObject, key: string): Json | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Writes a member by a name that users chose, so that `__proto__` is only a name. */
export function setOwn(object: JsonObject, key: string, value: Json | undefined): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** As spreading the objects into one. For hot paths: V8 gives each spread that adds keys a hidden class of its own. */
export function overlay(...objects: JsonObject[]): JsonObject {
  const result: JsonObject = {};
  for (const object of objects) for (const key of Object.keys(object)) setOwn(result, key, object[key]);
  return result;
}

export function getPath(root: Json | undefined, path: Path): Json | undefined {
  let value = root;
  for (const step of path) {
    if (Array.isArray(value)) value = typeof step === "number" ? value[step] : undefined;
    else value = isObject(value) ? own(value, String(step)) : undefined;
  }
  return value;
}

/** `a.b[0]["c.d"]` */
export function formatPath(path: Path): string {
  return path
    .map((step, index) => {
      if (typeof step === "number") return `[${step}]`;
      if (!/^[\w@$-]+$/.test(step)) return `[${JSON.stringify(step)}]`;
      return index === 0 ? step : `.${step}`;
    })
    .join("");
}

export function jsonEqual(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => jsonEqual(item, b[index]));
  }
  if (!isObject(a) || !isObject(b)) return false;
  for (const key of Object.keys(a)) if (!jsonEqual(a[key], own(b, key))) return false;
  for (const key of Object.keys(b)) if (b[key] !== undefined && own(a, key) === undefined) return false;
  return true;
}

/** Whether it nests at most that many levels. It goes no deeper itself, so it is safe on any value. */
export function isShallow(value: Json | undefined, levels: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (levels === 0) return false;
  if (Array.isArray(value)) return value.every((item) => isShallow(item, levels - 1));
  for (const key in value) if (!isShallow(value[key], levels - 1)) return false;
  return true;
}

/** Null, absent, `[]` or `{}`. */
export function isEmpty(value: Json | undefined): boolean {
  if (value === undefined || value === null) return true;
  if (Array.isArray(value)) return value.length === 0;
  return isObject(value) && Object.values(value).every((member) => member === undefined);
}

/** A copy without its empty members. It looks one level deep: further down, emptiness may mean something. */
export function compact(object: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => !isEmpty(value)));
}

export function omit(object: JsonObject, keys: readonly string[]): JsonObject {
  const kept: JsonObject = {};
  for (const key of Object.keys(object)) if (!keys.includes(key)) setOwn(kept, key, object[key]);
  return kept;
}

/** Orders by code unit, so that output does not depend on the machine's locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The canonical form of a list whose order and repeats mean nothing. */
export function sortedSet(values: Iterable<string>): string[] {
  return [...new Set(values)].sort();
}

/** A deep copy with keys in order and undefined members gone, so that equal values print as equal bytes. */
export function sortKeys<T extends Json>(value: T, compare: (a: string, b: string) => number = compareText): T {
  if (Array.isArray(value)) return value.map((item) => sortKeys(item, compare)) as T;
  if (!isObject(value)) return value;
  const sorted: JsonObject = {};
  for (const key of Object.keys(value).sort(compare)) {
    const member = value[key];
    if (member !== undefined) setOwn(sorted, key, sortKeys(member, compare));
  }
  return sorted as T;
}

/** An order for `sortKeys` that puts `keys` first, as given, and the rest by name. */
export function leadingKeys(keys: readonly string[]): (a: string, b: string) => number {
  const rank = (key: string) => (keys.includes(key) ? keys.indexOf(key) : keys.length);
  return (a, b) => rank(a) - rank(b) || compareText(a, b);
}
