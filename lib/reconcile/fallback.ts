import { join } from "node:path";
import { credentialVariables } from "../clients/credentials";
import { nearMisses } from "../clients/near-misses";
import type { Environment } from "../clients/settings";
import { ADDRESS_VARIABLES } from "../clients/variables";
import type { Problem } from "../core/problems";
import { displayPath, readHead } from "../load/read-text";

const ENV_FILE_BYTES = 64 * 1024;
const ASSIGNMENT = new RegExp(`^[ \\t]*(?:export +)?(${ADDRESS_VARIABLES.join("|")}) *= *\\S`, "m");

function unusedServer(cause: string, fix: string): Problem {
  return {
    severity: "warning",
    code: "local-target",
    message: `the target is the local folder: ${cause}`,
    fix: `${fix}, or pass --target local if you mean the folder`,
  };
}

/** Signs that a server was meant, for when the local target is used only because no endpoint is set. */
export function explainFallback(env: Environment, root: string, cwd: string): Problem[] {
  const misses = nearMisses(env);
  if (misses.length > 0) {
    return misses.map(({ name, meant }) => unusedServer(`${name} is set, but is not read`, `set ${meant}`));
  }
  for (const path of new Set([cwd, root].map((folder) => join(folder, ".env")))) {
    const [, name] = ASSIGNMENT.exec(readHead(path, ENV_FILE_BYTES)) ?? [];
    if (name === undefined) continue;
    return [
      unusedServer(`${name} is in ${displayPath(path, cwd)}, which is not loaded`, "export that file's variables"),
    ];
  }
  const [credential] = credentialVariables(env);
  if (credential === undefined) return [];
  return [unusedServer(`${credential} is set, but no endpoint is`, `export one of ${ADDRESS_VARIABLES.join(", ")}`)];
}
