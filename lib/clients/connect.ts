import type { Client, Service } from "./client";
import { credentialsFor } from "./credentials";
import { type Endpoint, endpointsOf, missingEndpoint } from "./endpoints";
import { proxyFor } from "./proxy";
import { pause, retriesOf, timeoutOf } from "./retry";
import { RetryingClient } from "./retrying-client";
import { Secrets } from "./secrets";
import type { ConnectionSettings, Environment } from "./settings";
import type { Server } from "./transport";
import { trustFor } from "./trust";
import { ADDRESS_VARIABLES, variable } from "./variables";

interface ConnectOptions {
  /** Those of a named target. Without them, everything comes from `env`. */
  settings?: ConnectionSettings;
  env: Environment;
  /** The project folder, from which the paths in `settings` are taken. */
  root: string;
  random?: () => number;
  sleep?: (ms: number) => Promise<void>;
}

export interface Connection {
  /** The first endpoint, with no credentials or trailing slash. Undefined when the service has none. */
  url(service: Service): string | undefined;
  /** Reads only this service's credentials, and contacts nothing until a request is made. */
  client(service: Service): Promise<Client>;
  secrets: Secrets;
  close(): Promise<void>;
}

export function endpointIsSet(env: Environment): boolean {
  return ADDRESS_VARIABLES.some((name) => variable(env, name) !== undefined);
}

export function connect(options: ConnectOptions): Connection {
  const { settings = {}, env, root, random = Math.random, sleep = pause } = options;
  const secrets = new Secrets(env, root);
  const clients = new Map<Service, Promise<Client>>();

  async function open(service: Service): Promise<Client> {
    const [first, ...others] = endpointsOf(service, settings, env);
    if (!first) throw missingEndpoint(service, settings, env);
    const shared = { service, trust: trustFor(service, settings, env, root), timeoutMs: timeoutOf(settings, env) };
    const serverAt = (endpoint: Endpoint): Server => ({
      ...shared,
      endpoint,
      credentials: credentialsFor(service, endpoint, { settings, env, secrets }),
      proxy: proxyFor(endpoint.origin, env, secrets),
    });
    const servers: [Server, ...Server[]] = [serverAt(first), ...others.map(serverAt)];
    const policy = { retries: retriesOf(settings, env), random, sleep };
    const { openTransport } = await (service === "kibana" ? import("./kibana") : import("./elasticsearch"));
    return new RetryingClient(servers, openTransport, policy, secrets);
  }

  return {
    secrets,
    url: (service) => endpointsOf(service, settings, env)[0]?.url,
    client(service) {
      const client = clients.get(service) ?? open(service);
      clients.set(service, client);
      return client;
    },
    async close() {
      const opening = [...clients.values()];
      clients.clear();
      for (const opened of await Promise.allSettled(opening)) {
        if (opened.status === "fulfilled") await opened.value.close();
      }
    },
  };
}
