import type { JsonObject } from "../core/json";
import { needCopy } from "../core/memory";
import type { Problem } from "../core/problems";
import { checkActions } from "../engines/actions/check";
import type { ServerFacts, WriteContext } from "../kinds/kind";
import { kindNamed } from "../kinds/registry";
import { problemIn, type Resource } from "../kinds/resource";
import type { Project } from "../load/project";
import { RESOURCES } from "../load/resources";
import { canonicalOf } from "./canonical";
import { type Directory, keyOf, type Place } from "./directory";

/** A resource as the server should hold it. */
export interface Desired {
  resource: Resource;
  place: Place;
  wire: JsonObject;
  /** Why it must be written even if no field differs. */
  rewrite?: string;
}

/** The resources that a command is about: all, unless it was given one file or folder of the project. */
export function chosenResources({ resources, selected }: Project): Resource[] {
  return selected ? resources.filter(({ address }) => selected.has(address)) : resources;
}

/** Builds the bodies to send, and names what this server cannot take as it was written. */
export function desiredState(
  project: Project,
  directory: Directory,
  facts: ServerFacts,
  objects?: ReadonlyMap<string, { wire: JsonObject }>,
) {
  const uses = project.resources.flatMap((resource) => directory.referencesOf(resource));
  const referenced = new Set(uses.map(({ place }) => keyOf(place)));
  const problems: Problem[] = [];
  const desired = chosenResources(project).map((resource): Desired => {
    const { kind, space, id, spec } = resource;
    const place = directory.placeOf(resource);
    const find = (other: string, otherId: string) => directory.find(kindNamed(other), space, otherId);
    const storedAs = (other: string, otherId: string) => objects?.get(keyOf(find(other, otherId)))?.wire;
    const context: WriteContext = {
      storedAs,
      documentOf(other, otherId) {
        const [at, stored] = [find(other, otherId), storedAs(other, otherId)];
        return directory.resourceAt(at)?.spec ?? (stored && canonicalOf(at, stored, facts, directory).body);
      },
      facts,
      project: directory.project,
      space,
      id,
      serverId: place.serverId,
      serverIdOf: (other, otherId) => find(other, otherId).serverId,
      declares: (other, otherId) => directory.resourceAt(find(other, otherId)) !== undefined,
      referenced: referenced.has(keyOf(place)),
      report: (finding) => problems.push(problemIn(resource, finding)),
    };
    needCopy(spec, RESOURCES);
    const wire = kind.toWire(spec, context);
    checkActions(kind.name, spec, wire, context).forEach(context.report);
    const live = objects?.get(keyOf(place));
    return { resource, place, ...((live && kind.merge?.(wire, live.wire, context)) ?? { wire }) };
  });
  return { desired, problems };
}
