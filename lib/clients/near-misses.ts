import { closest } from "../core/suggest";
import type { Environment } from "./settings";
import { ADDRESS_VARIABLES, CLOUD_ID_VARIABLE, ENDPOINT_VARIABLES, variable } from "./variables";

const ADDRESS = "_?((BASE_?)?UR[LI]|HOST|ADDRESS|ENDPOINT)S?";

/** What other tools call each address. `DR_` is the prefix of elastic/detection-rules. */
const OTHER_NAMES: Record<string, RegExp> = {
  [ENDPOINT_VARIABLES.kibana]: new RegExp(`^(DR_|ELASTIC_)?(KIBANA|KBN?)${ADDRESS}$`, "i"),
  [ENDPOINT_VARIABLES.elasticsearch]: new RegExp(`^(DR_)?(ELASTIC(_?SEARCH)?|ES)${ADDRESS}$`, "i"),
  [CLOUD_ID_VARIABLE]: /^((DR|E[SC]|ELASTIC(SEARCH)?|KIBANA)_)?CLOUD_?ID$/i,
};

export interface NearMiss {
  /** The variable that is set. Its value is never shown, since an address may hold a password. */
  name: string;
  meant: string;
}

function meantBy(name: string): string | undefined {
  return ADDRESS_VARIABLES.find((meant) => OTHER_NAMES[meant]?.test(name)) ?? closest(name, ADDRESS_VARIABLES);
}

/** The variables that look meant for one of `wanted`, where that one is not set. */
export function nearMisses(env: Environment, wanted: readonly string[] = ADDRESS_VARIABLES): NearMiss[] {
  const unset = wanted.filter((name) => variable(env, name) === undefined);
  return Object.keys(env)
    .filter((name) => !ADDRESS_VARIABLES.includes(name) && variable(env, name) !== undefined)
    .sort()
    .flatMap((name) => {
      const meant = meantBy(name);
      return meant !== undefined && unset.includes(meant) ? { name, meant } : [];
    });
}

/** A fix for a missing address, if one seems to be set under another name. */
export function renameFix(env: Environment, wanted?: readonly string[]): string | undefined {
  const fixes = nearMisses(env, wanted).map(({ name, meant }) => `set ${meant}, since ${name} is not read`);
  return fixes.join("; ") || undefined;
}
