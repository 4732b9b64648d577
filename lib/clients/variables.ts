import { AlertformError } from "../core/problems";
import type { Service } from "./client";
import type { Environment } from "./settings";

export const SERVICE_NAMES: Record<Service, string> = { kibana: "Kibana", elasticsearch: "Elasticsearch" };

export const ENDPOINT_VARIABLES: Record<Service, string> = {
  kibana: "KIBANA_ENDPOINT",
  elasticsearch: "ELASTICSEARCH_ENDPOINTS",
};

export const CLOUD_ID_VARIABLE = "ELASTIC_CLOUD_ID";

/** Any one of these makes `elastic` the default target. */
export const ADDRESS_VARIABLES: readonly string[] = [...Object.values(ENDPOINT_VARIABLES), CLOUD_ID_VARIABLE];

/** `KIBANA_API_KEY` for `kibana` and `api_key`. */
export function variableName(service: Service, setting: string): string {
  return `${service}_${setting}`.toUpperCase();
}

/** Pipelines turn a secret that is not defined into an empty variable, so empty counts as unset. */
export function variable(env: Environment, name: string): string | undefined {
  return env[name]?.trim() || undefined;
}

export function listVariable(env: Environment, name: string): string[] {
  const items = (env[name] ?? "").split(",").map((item) => item.trim());
  return items.filter((item) => item !== "");
}

export function booleanVariable(env: Environment, name: string): boolean {
  const value = variable(env, name) ?? "false";
  if (/^(1|t|true)$/i.test(value)) return true;
  if (/^(0|f|false)$/i.test(value)) return false;
  throw invalidSetting(`${name} is neither true nor false`, "set it to true or false");
}

export function invalidSetting(message: string, fix: string): AlertformError {
  return new AlertformError({ code: "invalid-setting", message, fix });
}
