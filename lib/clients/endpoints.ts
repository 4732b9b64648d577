import { AlertformError } from "../core/problems";
import type { Service } from "./client";
import { renameFix } from "./near-misses";
import type { ConnectionSettings, Environment } from "./settings";
import { CLOUD_ID_VARIABLE, ENDPOINT_VARIABLES, listVariable, SERVICE_NAMES, variable } from "./variables";

export interface Endpoint {
  /** Origin and base path, with no credentials and no trailing slash. */
  url: string;
  origin: string;
  basePath: string;
  /** Credentials that were written into the address. */
  login?: Login;
}

export interface Login {
  username: string;
  password: string;
}

/** A target that names any server takes no address from the environment, so a stray variable cannot redirect it. */
export function namesServers(settings: ConnectionSettings): boolean {
  return [settings.cloud_id, settings.kibana?.endpoint, settings.elasticsearch?.endpoint].some((v) => v !== undefined);
}

/** Empty when the service has none. */
export function endpointsOf(service: Service, settings: ConnectionSettings, env: Environment): Endpoint[] {
  const named = namesServers(settings);
  const source = named ? `${service}.endpoint` : ENDPOINT_VARIABLES[service];
  const written = named ? [settings[service]?.endpoint ?? []].flat() : addressesIn(env, service);
  if (service === "kibana" && written.length > 1) {
    throw invalid(`${source} holds ${written.length} addresses`, "give one address for Kibana");
  }
  if (written.length > 0) return written.map((text) => parseEndpoint(service, text, source));

  const cloudId = named ? settings.cloud_id : variable(env, CLOUD_ID_VARIABLE);
  if (cloudId === undefined) return [];
  const cloudSource = named ? "cloud_id" : CLOUD_ID_VARIABLE;
  const address = cloudAddress(service, cloudId, cloudSource);
  return address === undefined ? [] : [parseEndpoint(service, address, cloudSource)];
}

export function missingEndpoint(service: Service, settings: ConnectionSettings, env: Environment): AlertformError {
  const name = ENDPOINT_VARIABLES[service];
  return new AlertformError({
    code: "missing-endpoint",
    message: `no address is set for ${SERVICE_NAMES[service]}`,
    fix: namesServers(settings)
      ? `add ${service}.endpoint to the target in alertform.yaml; a target that names a server ignores ${name}`
      : (renameFix(env, [name, CLOUD_ID_VARIABLE]) ?? `set ${name} or ${CLOUD_ID_VARIABLE}`),
  });
}

export function loginOf(url: URL): Login | undefined {
  if (url.username === "" && url.password === "") return undefined;
  return { username: percentDecode(url.username), password: percentDecode(url.password) };
}

/** Undefined unless the text is an http or https address that has parsed the way its author meant. */
export function parseAddress(text: string): URL | undefined {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return undefined;
  const url = new URL(text);
  // An unescaped `/`, `?` or `#` in a password moves the rest of it out of the credentials.
  return (url.pathname + url.search + url.hash).includes("@") ? undefined : url;
}

function addressesIn(env: Environment, service: Service): string[] {
  const name = ENDPOINT_VARIABLES[service];
  // A comma in Kibana's one address may belong to a password.
  return service === "kibana" ? (variable(env, name)?.split(/,\s*(?=https?:\/\/)/i) ?? []) : listVariable(env, name);
}

// No message quotes the text as written, which may hold a password.
function parseEndpoint(service: Service, text: string, source: string): Endpoint {
  const url = parseAddress(text.trim());
  if (!url) {
    const example = `https://${service}.example.com:${service === "kibana" ? 5601 : 9200}`;
    throw invalid(
      `${source} is not an http or https address`,
      `write it like ${example}, and percent-encode any password in it`,
    );
  }
  const basePath = url.pathname.replace(/\/{2,}/g, "/").replace(/\/$/, "");
  const page = service === "kibana" ? /(?:\/s\/([^/]+))?\/app\/.*$|\/s\/([^/]+)$/.exec(basePath) : null;
  if (page) {
    const space = page[1] ?? page[2];
    const root = url.origin + basePath.slice(0, page.index);
    throw invalid(
      `${source} is the address of a ${page[2] ? "space" : "page"} in Kibana, not of Kibana itself`,
      `use ${root}${space ? `, and give "${space}" as the space of the target or of each resource` : ""}`,
    );
  }
  if (url.search || url.hash) throw invalid(`${source} has a query or a fragment`, `use ${url.origin}${basePath}`);
  return { url: url.origin + basePath, origin: url.origin, basePath, login: loginOf(url) };
}

/** A Cloud ID is `label:base64(host$elasticsearch$kibana)`, where each part may end in a port. */
function cloudAddress(service: Service, cloudId: string, source: string): string | undefined {
  const decoded = Buffer.from(cloudId.slice(cloudId.lastIndexOf(":") + 1), "base64").toString();
  const [host = "", elasticsearch = "", kibana = ""] = decoded.trim().split("$");
  const part = /^[\w.-]+(:\d+)?$/;
  if (!part.test(host) || !part.test(elasticsearch) || (kibana !== "" && !part.test(kibana))) {
    throw invalid(`${source} is not a Cloud ID`, "copy it whole from the deployment's page in Elastic Cloud");
  }
  const [domain, sharedPort = "443"] = host.split(":");
  const [id, port = sharedPort] = (service === "kibana" ? kibana : elasticsearch).split(":");
  return id ? `https://${id}.${domain}:${port}` : undefined;
}

function percentDecode(text: string): string {
  // Run by run, so that a bare `%` stays what it is.
  return text.replace(/(%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

function invalid(message: string, fix: string): AlertformError {
  return new AlertformError({ code: "invalid-endpoint", message, fix });
}
