import { createColors } from "picocolors";
import type { Environment } from "../clients/settings";
import { needWholeText } from "../core/memory";
import { REPORT } from "./memory";

export type Style = ReturnType<typeof createColors>;

/** `--no-color` wins, then NO_COLOR, then FORCE_COLOR. Otherwise a terminal gets colour. */
export function styleFor(stream: { isTTY?: boolean }, env: Environment, allowed: boolean): Style {
  if (!allowed || env.NO_COLOR) return createColors(false);
  if (env.FORCE_COLOR) return createColors(!["0", "false"].includes(env.FORCE_COLOR));
  return createColors(stream.isTTY === true && env.TERM !== "dumb");
}

export function joinLines(lines: readonly string[]): string {
  needWholeText(
    lines.reduce((sum, line) => sum + line.length + 1, 0),
    REPORT,
  );
  return [...lines, ""].join("\n");
}
