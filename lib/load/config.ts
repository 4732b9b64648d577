import { basename } from "node:path";
import { ENDPOINT_VARIABLES } from "../clients/variables";
import { asObject, getPath, isObject, type JsonObject, omit } from "../core/json";
import { LIMITS } from "../core/limits";
import { error, type Problem, warning } from "../core/problems";
import { configSchema } from "./config-schema";
import { configFilesIn } from "./discover";
import { fileError, type Flaw, problemAt, type SourceDocument } from "./document";
import { parseYaml } from "./formats/yaml";
import { copy } from "./interpolate";
import type { ProjectConfig } from "./project";
import { displayPath, readText } from "./read-text";
import { checkShape } from "./shape";
import { SourceText } from "./source-text";
import { lostSpelling } from "./spelling";

const SECRET_FIELDS = new Set<unknown>(["api_key", "bearer_token", "password"]);
const CONNECTION_FIELDS = ["cloud_id", "kibana", "elasticsearch"];

export interface ConfigFile {
  /** Without any top-level field that has an error in it. */
  config: ProjectConfig;
  problems: Problem[];
  document?: SourceDocument;
}

/** Reads a folder's alertform.yaml. A folder without one has an empty configuration. */
export function readConfig(root: string, cwd: string = root): ConfigFile {
  const [path, second] = configFilesIn(root);
  const failed = (...problems: Problem[]) => ({ config: {}, problems });
  if (path === undefined) return failed();
  if (second !== undefined) {
    const message = `the folder has both ${basename(path)} and ${basename(second)}`;
    return failed(fileError(displayPath(second, cwd), "duplicate-config", message, "keep one"));
  }

  const source = readText(path, cwd, LIMITS.yamlFileBytes);
  if (!(source instanceof SourceText)) return failed(source);
  const { documents, problems } = parseYaml(source, false);
  const [document, extra] = documents;
  if (!document || problems.length > 0) return { config: {}, problems };
  if (extra || !isObject(document.value)) {
    const fix = "write settings such as project: NAME here, and resources in other files";
    return failed(problemAt(extra ?? document, error("wrong-type", [], "this file must be one mapping", fix)));
  }

  const value = copy(document.value);
  const shapes = checkShape(configSchema, value, "error").map(({ meant: _meant, ...flaw }) => explain(flaw, value));
  const flaws = [...shapes, ...checkTargets(asObject(value.targets))];
  const config = omit(
    value,
    flaws.map((flaw) => String(flaw.path[0])),
  );
  for (const settings of [config, ...Object.values(asObject(config.targets)).map(asObject)]) {
    if (typeof settings.dialect === "number") settings.dialect = String(settings.dialect);
  }
  return {
    config,
    problems: [...flaws, ...checkVariables(config, document)].map((flaw) => problemAt(document, flaw)),
    document,
  };
}

/** Says more than the schema can of the usual mistakes in a connection. */
function explain(flaw: Flaw, settings: JsonObject): Flaw {
  const { code, path } = flaw;
  if (code === "invalid-value" && SECRET_FIELDS.has(path.at(-1))) return { ...flaw, code: "literal-secret" };
  if (code === "unknown-field" && path.length === 1 && CONNECTION_FIELDS.includes(String(path[0]))) {
    return { ...flaw, fix: "move it under targets.NAME, and pass --target NAME" };
  }
  const written = getPath(settings, path);
  const isReference = typeof written === "string" ? written.startsWith("$") : isObject(written) && "env" in written;
  if (isReference && path[3] === "endpoint") {
    const name = path[2] === "kibana" ? ENDPOINT_VARIABLES.kibana : ENDPOINT_VARIABLES.elasticsearch;
    return { ...flaw, fix: `an endpoint takes no variable: write the address, or name no server here and set ${name}` };
  }
  return flaw;
}

/** `version: 1.10` would go into a query as 1.1. */
function checkVariables(config: JsonObject, document: SourceDocument): Flaw[] {
  const holders = [["vars"], ...Object.keys(asObject(config.targets)).map((name) => ["targets", name, "vars"])];
  return holders.flatMap((holder) =>
    Object.entries(asObject(getPath(config, holder))).flatMap(([name, value]) => {
      const path = [...holder, name];
      if (typeof value !== "number" || lostSpelling(document, path, value) === undefined) return [];
      const message = `the variable "${name}" is a number, so inside a text it becomes ${value}`;
      return warning("ambiguous-number", path, message, `quote it to keep its spelling, or write ${value}`);
    }),
  );
}

function checkTargets(targets: JsonObject): Flaw[] {
  return Object.entries(targets).flatMap(([name, settings]): Flaw[] => {
    const target = asObject(settings);
    const path = ["targets", name];
    if (isBuiltInTarget(name)) {
      const message = `--target ${name} already has a meaning`;
      return [{ ...error("reserved-target", path, message, "give this target another name"), part: "key" }];
    }
    const remote = CONNECTION_FIELDS.find((field) => target[field] !== undefined);
    if (target.local === undefined || remote === undefined) return [];
    const message = `the target "${name}" has both local and ${remote}`;
    return [error("conflicting-target", [...path, "local"], message, "keep one, or make two targets")];
  });
}

export function isBuiltInTarget(name: string): boolean {
  return name === "local" || name === "elastic" || name.startsWith("local:");
}
