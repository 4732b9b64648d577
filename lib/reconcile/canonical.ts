import { hashJson } from "../core/hash";
import type { JsonObject } from "../core/json";
import { needCopy } from "../core/memory";
import type { Canonical, ServerFacts } from "../kinds/kind";
import { kindNamed } from "../kinds/registry";
import { spaceFor } from "../kinds/resource";
import type { Directory, Place } from "./directory";
import { PLAN } from "./memory";

function placeNamed(name: string, from: string, serverId: string): Place {
  const kind = kindNamed(name);
  return { kind, space: spaceFor(kind, from), serverId };
}

/** With a directory, references read as the project's own ids. Without, they stay as the server has them. */
export function canonicalOf(place: Place, wire: JsonObject, facts: ServerFacts, directory?: Directory): Canonical {
  const { kind, space, serverId } = place;
  needCopy(wire, PLAN);
  const idOf = (name: string, id: string) => directory?.idAt(placeNamed(name, space, id)) ?? id;
  return kind.fromWire(wire, { facts, space, serverId, idOf });
}

/** Changes when an object's meaning or owner does, but not when it merely runs. */
export function fingerprintOf(place: Place, wire: JsonObject, facts: ServerFacts): string {
  const { body, owner } = canonicalOf(place, wire, facts);
  return hashJson({ body, owner });
}

/** The objects that a stored one cannot do without. */
export function usesOf(place: Place, wire: JsonObject, facts: ServerFacts): Place[] {
  const references = place.kind.references?.(canonicalOf(place, wire, facts).body) ?? [];
  return references.filter(({ optional }) => !optional).map(({ kind, id }) => placeNamed(kind, place.space, id));
}
