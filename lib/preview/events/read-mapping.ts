import { isObject, type JsonObject, type Path } from "../../core/json";
import { LIMITS } from "../../core/limits";
import { resolveWritten } from "../../core/paths";
import { AlertformError, hasErrors } from "../../core/problems";
import { parseJson } from "../../load/formats/json";
import { parseYaml } from "../../load/formats/yaml";
import { readText } from "../../load/read-text";
import { SourceText } from "../../load/source-text";
import { parseMapping, UnknownFieldType } from "../../query/table/mapping";

/** Reads a JSON or YAML file of `{dotted field: type}` or an Elasticsearch mapping. Throws if it holds neither. */
export function readMapping(file: string, cwd: string): JsonObject {
  const source = readText(resolveWritten(cwd, file), cwd, LIMITS.yamlFileBytes);
  if (!(source instanceof SourceText)) throw new AlertformError([source]);
  const { documents, problems } = /\.json$/i.test(file) ? parseJson(source) : parseYaml(source);
  if (hasErrors(problems)) throw new AlertformError(problems);
  const mapping = documents[0]?.value;
  if (documents.length !== 1 || !isObject(mapping)) {
    const fix = "write one object of field names and types, or save the answer of GET INDEX/_mapping";
    throw new AlertformError([source.error(0, "invalid-mapping", "the file does not hold one mapping", fix)]);
  }
  try {
    parseMapping(mapping);
  } catch (thrown) {
    if (!(thrown instanceof AlertformError)) throw thrown;
    const path = thrown instanceof UnknownFieldType ? typePath(thrown, mapping) : [];
    throw new AlertformError(thrown.problems.map((problem) => ({ ...problem, ...documents[0]?.locate(path) })));
  }
  return mapping;
}

function typePath({ holder, key }: UnknownFieldType, mapping: JsonObject): Path {
  return [...(pathTo(holder, mapping) ?? []), key, ...(isObject(holder[key]) ? ["type"] : [])];
}

function pathTo(target: JsonObject, value: unknown): Path | undefined {
  if (value === target) return [];
  if (typeof value !== "object" || value === null) return undefined;
  for (const [key, member] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    const rest = pathTo(target, member);
    if (rest) return [key, ...rest];
  }
  return undefined;
}
