import { AlertformError } from "../core/problems";
import type { Service } from "./client";
import type { Endpoint, Login } from "./endpoints";
import type { Secrets } from "./secrets";
import type { ConnectionSettings, Environment, SecretRef, ServerSettings } from "./settings";
import { invalidSetting, SERVICE_NAMES, variable, variableName } from "./variables";

export interface Credentials {
  headers: Record<string, string>;
  /** Such as "the API key in KIBANA_API_KEY". Absent when none are sent. */
  description?: string;
}

export interface Sources {
  settings: ConnectionSettings;
  env: Environment;
  secrets: Secrets;
}

const FIELDS = ["bearer_token", "api_key", "username", "password"] as const;
type References = Pick<ServerSettings, (typeof FIELDS)[number]>;

/** The first place that has any credentials decides, so Kibana's password beats Elasticsearch's API key. */
export function credentialsFor(service: Service, endpoint: Endpoint, sources: Sources): Credentials {
  const { settings, env, secrets } = sources;
  const inAddress = endpoint.login && basicAuthorization(endpoint.login, secrets);
  const places: References[] = [settings[service] ?? {}, inEnvironment(service, env)];
  if (service === "kibana") places.push(settings.elasticsearch ?? {}, inEnvironment("elasticsearch", env));
  const first = places.findIndex((place) => FIELDS.some((field) => place[field] !== undefined));

  if (inAddress && first !== 0) {
    return { headers: { authorization: inAddress }, description: "the user name and password in the address" };
  }
  if (first < 0) return { headers: {} };
  return fromReferences(service, places.slice(first), sources);
}

export function basicAuthorization({ username, password }: Login, secrets: Secrets): string {
  secrets.remember(password);
  return `Basic ${base64(secrets.remember(`${username}:${password}`))}`;
}

/** The names of those that are set, for either service. */
export function credentialVariables(env: Environment): string[] {
  const names = FIELDS.flatMap((field) => [variableName("kibana", field), variableName("elasticsearch", field)]);
  return names.filter((name) => variable(env, name) !== undefined);
}

function inEnvironment(service: Service, env: Environment): References {
  const set = FIELDS.filter((field) => variable(env, variableName(service, field)) !== undefined);
  return Object.fromEntries(set.map((field) => [field, { env: variableName(service, field) }]));
}

function fromReferences(service: Service, places: References[], { env, secrets }: Sources): Credentials {
  const name = SERVICE_NAMES[service];
  const { bearer_token, api_key } = places[0] ?? {};
  if (bearer_token) {
    const token = readToken(bearer_token, `${name}'s bearer token`, /^Bearer\s+/i, secrets);
    const headers: Record<string, string> = { authorization: `Bearer ${token}` };
    const shared = { env: "ELASTICSEARCH_ES_CLIENT_AUTHENTICATION" };
    if (variable(env, shared.env)) {
      const secret = readToken(shared, "the JWT realm's shared secret", /^SharedSecret\s+/i, secrets);
      headers["es-client-authentication"] = `SharedSecret ${secret}`;
    }
    return { headers, description: `the bearer token in ${placeOf(bearer_token)}` };
  }
  if (api_key) {
    const key = readToken(api_key, `${name}'s API key`, /^ApiKey\s+/i, secrets);
    const authorization = `ApiKey ${encodeApiKey(key, secrets)}`;
    return { headers: { authorization }, description: `the API key in ${placeOf(api_key)}` };
  }

  // A target may name the user and leave the password to the environment.
  const user = places.find((place) => place.username !== undefined)?.username;
  const password = places.find((place) => place.password !== undefined)?.password;
  if (user === undefined || password === undefined) {
    throw new AlertformError({
      code: "missing-secret",
      message: `${name} has ${password ? "a password but no user name" : "a user name but no password"}`,
      fix: `set ${variableName(service, password ? "username" : "password")}`,
    });
  }
  const login = {
    username: typeof user === "string" ? user : secrets.read(user, `${name}'s user name`).trim(),
    password: secrets.resolve(password, `${name}'s password`),
  };
  return {
    headers: { authorization: basicAuthorization(login, secrets) },
    description: `the user name and the password in ${placeOf(password)}`,
  };
}

/** People paste tokens with the header's scheme in front. */
function readToken(ref: SecretRef, purpose: string, scheme: RegExp, secrets: Secrets): string {
  const token = secrets.remember(secrets.resolve(ref, purpose).trim().replace(scheme, ""));
  if (/^[\x20-\x7e]+$/.test(token)) return token;
  throw invalidSetting(
    `${purpose} in ${placeOf(ref)} holds a line break or another character that a header cannot carry`,
    "copy it again, on one line; base64 wraps long lines unless given -w0",
  );
}

function encodeApiKey(key: string, secrets: Secrets): string {
  const encoded = key.includes(":") ? base64(key) : key;
  const pair = /^[\x21-\x39\x3b-\x7e]+:([\x21-\x7e]+)$/.exec(Buffer.from(encoded, "base64").toString());
  for (const part of pair ?? []) secrets.remember(part);
  return encoded;
}

function placeOf(ref: SecretRef): string {
  return "env" in ref ? ref.env : ref.file;
}

function base64(text: string): string {
  return Buffer.from(text).toString("base64");
}
