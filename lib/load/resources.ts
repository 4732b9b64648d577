import { asString, compareText, isObject, type JsonObject } from "../core/json";
import { needCopy, needMemory } from "../core/memory";
import { hasErrors, type Problem, sortProblems } from "../core/problems";
import { addressOf, DEFAULT_SPACE, type Resource, spaceFor } from "../kinds/resource";
import { checkAcross } from "./across";
import { checkDocument } from "./check-document";
import { problemAt, type SourceDocument } from "./document";
import { KIND_BY_VALUE } from "./document-schema";
import { locateInside } from "./inside";
import { copy, interpolate, usesVariable } from "./interpolate";
import { type Folders, readLineFiles } from "./line-files";
import { explainKind, SKIPPED } from "./unknown-kind";

export interface BuildOptions extends Partial<Folders> {
  vars?: JsonObject;
  /** For documents that name none. */
  space?: string;
}

export interface Built {
  /** The valid documents, in order of address. */
  resources: Resource[];
  problems: Problem[];
  /** Some document's space uses a variable. */
  spaceVaries: boolean;
}

export const RESOURCES = { what: "the project's resources", fix: "split the project" };

/** The document with its variables filled in, as a value that the checks may edit. */
function filledIn(document: SourceDocument, vars: JsonObject): ReturnType<typeof interpolate> {
  const written = isObject(document.value) ? document.value : {};
  if (document.literal) return { value: written, flaws: [] };
  return document.interpolated ? { value: copy(written), flaws: [] } : interpolate(written, vars);
}

/** Turns documents from any source into resources, and reports every problem at once. */
export function buildResources(documents: readonly SourceDocument[], options: BuildOptions = {}): Built {
  const problems: Problem[] = [];
  const declared: Resource[] = [];
  const failed = new Set<Resource>();
  /** Ids that documents with errors may have meant to declare. */
  const failedIds = new Set<string | undefined>();
  const skippedFiles = new Set<string>();
  const { cwd = process.cwd(), root = cwd } = options;

  for (let document of documents) {
    needMemory(4000, RESOURCES);
    needCopy(document.value, RESOURCES);
    const { value, flaws: earlier } = filledIn(document, options.vars ?? {});
    const kind = KIND_BY_VALUE.get(asString(value.kind) ?? "");

    if (!kind) {
      failedIds.add(asString(value.id) ?? asString(value.name));
      if (document.broken) continue;
      const unresolved = earlier.find(({ path }) => path[0] === "kind");
      const problem = problemAt(document, unresolved ?? explainKind(isObject(document.value) ? value : document.value));
      if (problem.code !== SKIPPED || !skippedFiles.has(problem.file ?? "")) problems.push(problem);
      if (problem.code === SKIPPED) skippedFiles.add(problem.file ?? "");
      continue;
    }

    const lines = readLineFiles(kind, value, document, { cwd, root });
    document = lines.document;
    if (!document.broken) problems.push(...lines.problems);

    if (kind.lineFiles) needCopy(value, RESOURCES);
    const { sound, spec, id, flaws } = checkDocument(kind, value, earlier);
    const valid = !document.broken && !hasErrors(flaws) && !hasErrors(lines.problems);
    const space = spaceFor(kind, asString(sound.space) ?? options.space ?? DEFAULT_SPACE);
    const address = id === undefined || sound.space !== value.space ? undefined : addressOf(kind.name, space, id);
    if (!document.broken) for (const flaw of flaws) problems.push({ ...problemAt(document, flaw, value), address });
    if (!valid) failedIds.add(id);
    if (id === undefined || address === undefined) continue;

    const resource: Resource = {
      kind,
      id,
      space,
      address,
      pinnedId: kind.serverKey?.(spec) ?? asString(sound.server_id),
      adopt: sound.adopt === true,
      spec: valid ? (kind.normalize?.(spec) ?? spec) : spec,
      locate: (path, span) => locateInside(document.locate(path), spec, path, span),
    };
    declared.push(resource);
    if (!valid) failed.add(resource);
  }

  const across = checkAcross(declared, failed, failedIds);
  return {
    resources: across.distinct.filter((one) => !failed.has(one)).sort((a, b) => compareText(a.address, b.address)),
    problems: sortProblems([...problems, ...across.problems]),
    spaceVaries: documents.some(({ value }) => isObject(value) && usesVariable(value.space)),
  };
}
