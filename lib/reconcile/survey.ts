import { ServerError } from "../clients/client";
import { mapLimit } from "../core/concurrency";
import { asObject, isShallow, type Json, sortedSet } from "../core/json";
import { LIMITS } from "../core/limits";
import { AlertformError, messageOf, type Problem } from "../core/problems";
import { didYouMean } from "../core/suggest";
import { DEFAULT_DIALECT, type Kind, type Listing, type ServerFacts, type Stored, Unavailable } from "../kinds/kind";
import { KINDS } from "../kinds/registry";
import { DEFAULT_SPACE, spaceFor } from "../kinds/resource";
import { chosenResources } from "./desired";
import { Directory, keyOf, type Place } from "./directory";
import type { Session } from "./session";

export type LiveObject = Place & Stored;

/** What the target holds. */
export interface Survey {
  facts: ServerFacts;
  /** By `keyOf`. */
  objects: Map<string, LiveObject>;
  problems: Problem[];
}

/** One listing to make. */
export interface Shelf {
  kind: Kind;
  space: string;
  /** Server ids that the project declares or refers to. With none, the shelf is only searched for leftovers. */
  wanted: Set<string>;
}

const LISTINGS_AT_ONCE = 8;

export function shelvesOf(places: readonly Place[]): Shelf[] {
  const shelves = new Map<string, Shelf>();
  for (const { kind, space, serverId } of places) {
    const shelf = shelves.get(`${space}/${kind.name}`) ?? { kind, space, wanted: new Set<string>() };
    shelves.set(`${space}/${kind.name}`, shelf);
    shelf.wanted.add(serverId);
  }
  return [...shelves.values()];
}

/** A copy with null for whatever lies below that many levels. */
function topOf(value: Json | undefined, levels: number): Json {
  if (typeof value !== "object" || value === null) return value ?? null;
  if (levels === 0) return null;
  if (Array.isArray(value)) return value.map((item) => topOf(item, levels - 1));
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, topOf(member, levels - 1)]));
}

export async function listShelf(
  { target, name }: Session,
  { kind, space, wanted }: Shelf,
  facts: ServerFacts,
  extent: Listing["extent"],
) {
  const stored = await target.list(kind, space, facts, { project: name, wanted, extent });
  return stored.map((object): LiveObject => {
    if (isShallow(object.wire, LIMITS.jsonDepth)) return { kind, space, ...object };
    // It is never written back. Its top still says whose it is and what it uses, and is too deep to import.
    if (!wanted.has(object.serverId))
      return { kind, space, ...object, wire: asObject(topOf(object.wire, 2 * LIMITS.nestingDepth)) };
    throw new AlertformError({
      code: "too-deep",
      message: `the ${kind.name} "${object.serverId}" on the target, in the space ${space}, is nested more than ${LIMITS.jsonDepth} deep`,
      fix: "flatten or delete it there",
    });
  });
}

/** Kibana accepts writes to a space that does not exist, and nobody ever sees them. */
async function checkSpaces({ project, target }: Session): Promise<void> {
  const named = chosenResources(project).filter(({ space }) => space !== DEFAULT_SPACE);
  const existing = named.length > 0 ? await target.spaces() : undefined;
  if (!existing) return;
  const missing = new Map(named.toReversed().map((resource) => [resource.space, resource]));
  for (const space of existing) missing.delete(space);
  if (missing.size === 0) return;
  throw new AlertformError(
    [...missing].map(([space, resource]) => ({
      severity: "error",
      code: "unknown-space",
      message: `Kibana has no space "${space}", or these credentials cannot see it`,
      fix: didYouMean(space, existing) ?? "create the space in Kibana, or correct its id",
      ...resource.locate(["space"]),
    })),
  );
}

/** Shelves that the files say nothing of, where objects may be left from when they did. */
async function otherShelves({ project, target }: Session, needed: Shelf[], deleting: boolean): Promise<Shelf[]> {
  const services = new Set(needed.map(({ kind }) => kind.service));
  const everywhere = deleting || needed.length === 0 || target.description.type === "local";
  const kinds = KINDS.filter(({ service }) => services.has(service) || (everywhere && target.location(service)));
  // Where a target or a variable picks the space, another space may hold another deployment of this project.
  const sweep = everywhere && !project.spaceVaries && kinds.some(({ service }) => service === "kibana");
  const spaces = sortedSet([
    ...needed.filter(({ kind }) => kind.service === "kibana").map(({ space }) => space),
    ...(project.spaceVaries && target.description.space === undefined && services.has("kibana")
      ? []
      : [target.description.space ?? DEFAULT_SPACE]),
    ...(sweep ? await target.usedSpaces() : []),
  ]);
  return kinds
    .flatMap((kind) => sortedSet(spaces.map((space) => spaceFor(kind, space))).map((space) => ({ kind, space })))
    .filter(({ kind, space }) => !needed.some((shelf) => shelf.kind === kind && shelf.space === space))
    .map((shelf) => ({ ...shelf, wanted: new Set<string>() }));
}

/**
 * Reads the target. A failed listing is an error. The one exception is a kind that the project does not use,
 * on a server that lacks it or keeps it from these credentials.
 */
export async function survey(session: Session, deleting: boolean, everyones = false): Promise<Survey> {
  const { project, target, dialect } = session;
  const directory = new Directory(session.name, project.resources);
  const places = chosenResources(project).flatMap((resource) => [
    directory.placeOf(resource),
    ...directory.referencesOf(resource).map(({ place }) => place),
  ]);
  const needed = shelvesOf(places);
  await checkSpaces(session);
  const shelves = [...needed, ...(await otherShelves(session, needed, deleting))];

  // Other people's objects of a kind that the project lacks only matter when something that they use may go,
  // or when they are asked for.
  const readsOthers = everyones || deleting || needed.some(({ kind }) => kind.serverAssignsId);
  const problems: Problem[] = [];
  const facts: ServerFacts = { dialect: dialect ?? DEFAULT_DIALECT };
  const listings = await mapLimit(shelves, LISTINGS_AT_ONCE, async (shelf) => {
    try {
      Object.assign(facts, await target.facts(shelf.kind, shelf.space, { dialect }), dialect && { dialect });
      return await listShelf(session, shelf, facts, readsOthers || shelf.wanted.size > 0 ? "all" : "owned");
    } catch (thrown) {
      const forbidden = thrown instanceof ServerError && thrown.status === 403;
      if (shelf.wanted.size > 0 || !(forbidden || thrown instanceof Unavailable)) throw thrown;
      if (deleting && (forbidden || thrown.problems[0]?.code.endsWith("-disabled"))) {
        problems.push({
          severity: "warning",
          code: "not-searched",
          message: `any ${shelf.kind.name} that the project left in the space ${shelf.space} stays: ${messageOf(thrown)}`,
        });
      }
      return [];
    }
  });
  return { facts, objects: new Map(listings.flat().map((object) => [keyOf(object), object])), problems };
}
