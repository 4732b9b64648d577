import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { asArray, asString, isObject, type Json, type JsonObject } from "../core/json";
import type { Problem } from "../core/problems";
import { filesBelow, isFolder, type SourceFile } from "./discover";
import { type Documents, fileError, problemAt, type SourceDocument } from "./document";
import { KIND_BY_VALUE } from "./document-schema";
import { convertForeign } from "./foreign";
import { mergeExports } from "./foreign/merge-exports";
import { shapeOf } from "./foreign/shapes";
import { EXTENSIONS, formatOf } from "./formats";
import { displayPath, readHead, readText, unreadable } from "./read-text";
import { SourceText } from "./source-text";
import { SKIPPED } from "./unknown-kind";

/** How much of a file is read to tell an export from event data, which may be of any size. */
const SAMPLE_BYTES = 2 ** 20;

/** Keys that together mark what a command printed, which people redirect into their project's folder. */
const OUTPUT_KEYS = [
  ["resources", "problems"],
  ["summary", "changes"],
  ["summary", "results"],
  ["rules", "notifications", "problems"],
  ["columns", "values"],
  ["terraform"],
  ["hits"],
];

interface FileDocuments extends Documents {
  /** Present when a manifest was read. */
  manifest?: { project?: string };
}

/** The documents of one file, or of every resource file below a folder. */
export function readDocuments(fileOrFolder: string, cwd: string): Documents {
  const path = resolve(cwd, fileOrFolder);
  const problems: Problem[] = [];
  const read = readFiles(isFolder(path) ? filesBelow(path, cwd, problems) : [{ path, explicit: true }], cwd);
  return { documents: read.documents, problems: [...problems, ...read.problems] };
}

/** A file that is listed twice, or also through a link, is read once. */
export function readFiles(files: readonly SourceFile[], cwd: string): FileDocuments {
  const distinct = new Map<string, SourceFile>();
  for (const file of files) {
    const real = file.real ?? realPath(file.path);
    if (!distinct.has(real) || file.explicit) distinct.set(real, file);
  }
  const results = [...distinct.values()].map((file) => readFile(file, cwd));
  return {
    documents: mergeExports(results.flatMap((result) => result.documents)),
    problems: results.flatMap((result) => result.problems),
    manifest: results.find((result) => result.manifest)?.manifest,
  };
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // Reading it will say what is wrong.
    return path;
  }
}

function readFile({ path, explicit }: SourceFile, cwd: string): FileDocuments {
  const file = displayPath(path, cwd);
  const format = formatOf(path);
  if (!format) {
    if (!existsSync(path)) return failed(unreadable(file, { code: "ENOENT" }));
    const fix = /\.[cm]?[jt]s$/i.test(path)
      ? "name the folder whose cdktf.json runs this app; alertform init --typescript writes an example"
      : `name a folder, or a file that ends in ${EXTENSIONS.join(", ")}; a saved plan goes after apply --plan, and events after --events`;
    return failed(fileError(file, "unknown-format", `${file} is not a resource file`, fix));
  }
  if (format.sample && isEventData(format.sample(readHead(path, SAMPLE_BYTES)))) {
    const fix = "move event data to a folder named events, or leave the file out with sources in alertform.yaml";
    const skipped = fileError(file, SKIPPED, "this file does not start with resources, so it was skipped", fix);
    return failed({ ...skipped, severity: "warning", line: 1, column: 1 });
  }
  const source = readText(path, cwd, format.maxBytes);
  if (!(source instanceof SourceText)) return failed(source);

  const parsed = convertForeign(format.parse(source));
  const [only, second] = parsed.documents;
  if (!only || second || !isObject(only.value) || only.value.kind !== undefined) return parsed;
  if (!isOutput(only.value) && !isManifest(only.value)) return parsed;
  if (!explicit) return { documents: [], problems: [] };
  if (!isOutput(only.value)) return only.broken ? parsed : readManifest(only, only.value);
  const fix = "name the project's folder; a saved plan goes to apply --plan";
  return failed(fileError(file, "not-a-source", `${file} is a command's output, not a resource file`, fix));
}

function isEventData(sample: Iterable<JsonObject>): boolean {
  let seen = false;
  for (const value of sample) {
    if (isOwnFile(value) || shapeOf(value) !== undefined || KIND_BY_VALUE.has(asString(value.kind) ?? "")) return false;
    seen = true;
  }
  return seen;
}

function failed(problem: Problem): Documents {
  return { documents: [], problems: [problem] };
}

/** A saved plan, or a preview's state. */
function isOwnFile({ format }: JsonObject): boolean {
  return asString(format)?.startsWith("alertform-") ?? false;
}

function isOutput(value: JsonObject): boolean {
  if (isOwnFile(value) || Object.keys(value).join() === "problems") return true;
  return OUTPUT_KEYS.some((keys) => keys.every((key) => value[key] !== undefined));
}

function isManifest(value: JsonObject): boolean {
  return typeof value.version === "number" && Array.isArray(value.resources);
}

function readManifest(manifest: SourceDocument, { version, project, resources }: JsonObject): FileDocuments {
  if (version !== 1) {
    const message = "this manifest is not of version 1";
    const fix = "upgrade alertform, or run synth again";
    return failed(problemAt(manifest, { severity: "error", code: "unknown-version", path: ["version"], message, fix }));
  }
  const documents = asArray(resources).map((value: Json, index): SourceDocument => ({
    value,
    interpolated: true,
    locate: (path, part) => manifest.locate(["resources", index, ...path], part),
  }));
  return { documents, problems: [], manifest: { project: asString(project) } };
}
