import { extname } from "node:path";
import type { JsonObject } from "../../core/json";
import { LIMITS } from "../../core/limits";
import type { Documents } from "../document";
import type { SourceText } from "../source-text";
import { parseJson } from "./json";
import { leadingObjects, parseNdjson } from "./ndjson";
import { parseToml } from "./toml";
import { parseYaml } from "./yaml";

interface Format {
  maxBytes: number;
  parse(source: SourceText): Documents;
  /** For a format that event data comes in too: the objects in the start of a file. */
  sample?(head: string): Iterable<JsonObject>;
}

const yaml: Format = { maxBytes: LIMITS.yamlFileBytes, parse: parseYaml };
const ndjson: Format = { maxBytes: LIMITS.fileBytes, parse: parseNdjson, sample: leadingObjects };

const FORMATS = new Map<string, Format>([
  [".yaml", yaml],
  [".yml", yaml],
  [".json", { maxBytes: LIMITS.fileBytes, parse: parseJson }],
  [".ndjson", ndjson],
  [".jsonl", ndjson],
  [".toml", { maxBytes: LIMITS.fileBytes, parse: parseToml }],
]);

export const EXTENSIONS = [...FORMATS.keys()];

export function formatOf(path: string): Format | undefined {
  return FORMATS.get(extname(path).toLowerCase());
}
