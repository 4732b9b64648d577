import { isAbsolute, relative, resolve, sep } from "node:path";
import { readCaller } from "../clients/caller";
import { connect, endpointIsSet } from "../clients/connect";
import { renameFix } from "../clients/near-misses";
import { Secrets } from "../clients/secrets";
import type { Environment } from "../clients/settings";
import { resolveWritten } from "../core/paths";
import { AlertformError } from "../core/problems";
import { didYouMean } from "../core/suggest";
import { ElasticTarget } from "./elastic";
import { LocalTarget } from "./local";
import type { Target, TargetSettings } from "./target";

const DEFAULT_LOCAL_FOLDER = ".alertform/local";

interface TargetRequest {
  /** What `--target` gave. */
  name?: string;
  targets?: Record<string, TargetSettings>;
  /** The project's folder. */
  root: string;
  cwd: string;
  env: Environment;
}

function defaultName(env: Environment): string {
  if (endpointIsSet(env)) return "elastic";
  if (!env.CI || /^(false|0)$/i.test(env.CI)) return "local";
  // Falling back to the local target would let a pipeline with a missing variable go green.
  throw new AlertformError({
    code: "no-target",
    message: "under CI a target must be chosen, and neither --target nor an endpoint is set",
    fix: `${renameFix(env) ?? "set KIBANA_ENDPOINT or ELASTICSEARCH_ENDPOINTS"}, or pass --target (local, for the embedded one)`,
  });
}

function localTarget(name: string, folder: string, { root, cwd, env }: TargetRequest, space?: string): Target {
  const near = relative(cwd, folder);
  const directory = (near.startsWith("..") || isAbsolute(near) ? folder : near || ".").replaceAll(sep, "/");
  return new LocalTarget({ name, type: "local", directory, space }, folder, new Secrets(env, root));
}

/** Contacts nothing yet. */
export function openTarget(request: TargetRequest): Target {
  const { name: given, targets = {}, root, cwd, env } = request;
  const name = given ?? defaultName(env);
  const settings = given !== undefined && Object.hasOwn(targets, name) ? targets[name] : undefined;
  if (settings?.local !== undefined)
    return localTarget(name, resolveWritten(root, settings.local), request, settings.space);
  if (!settings && name === "local") return localTarget(name, resolve(root, DEFAULT_LOCAL_FOLDER), request);
  if (!settings && /^local:./.test(name)) return localTarget(name, resolve(cwd, name.slice("local:".length)), request);
  if (!settings && name !== "elastic") {
    const known = ["local", "elastic", ...Object.keys(targets)];
    const fix = didYouMean(name, known) ?? `use local:DIR or one of ${known.join(", ")}`;
    throw new AlertformError({ code: "unknown-target", message: `no target is named "${name}"`, fix });
  }
  const connection = connect({ settings, env, root });
  const [kibana, elasticsearch] = [connection.url("kibana"), connection.url("elasticsearch")];
  if (kibana === undefined && elasticsearch === undefined) {
    throw new AlertformError({
      code: "no-endpoint",
      message: `the target ${name} has no endpoint`,
      fix: renameFix(env) ?? "set KIBANA_ENDPOINT, ELASTICSEARCH_ENDPOINTS or ELASTIC_CLOUD_ID",
    });
  }
  const description = { name, type: "elastic", kibana, elasticsearch, space: settings?.space } as const;
  const sources = { settings: settings ?? {}, env, secrets: connection.secrets };
  return new ElasticTarget(description, connection, (withExpiry) => readCaller(connection, sources, withExpiry));
}
