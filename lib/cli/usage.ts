import { statSync } from "node:fs";
import { extname, resolve } from "node:path";
import type { CommanderError } from "commander";
import type { Problem } from "../core/problems";
import type { CommandDefinition } from "./command";

/** Habits from other tools, which are too far from our spelling for a suggestion. */
const HABITS = new Map([
  ["-y", "--auto-approve"],
  ["--yes", "--auto-approve"],
  ["-o", "--out"],
  ["--output", "--out"],
  ["-v", "--version"],
  ["-V", "--version"],
  ["version", "--version"],
]);

const COMMAND_HABITS = new Map([
  ["deploy", "apply"],
  ["push", "apply"],
  ["diff", "plan"],
  ["check", "validate"],
  ["lint", "validate"],
  ["export", "import"],
  ["pull", "import"],
  ["backtest", "preview"],
]);

const CONNECTING = "set KIBANA_ENDPOINT and KIBANA_API_KEY, or name a target in alertform.yaml and pass --target";

/** What to do in place of a flag that other tools have. */
const IN_PLACE_OF: [flag: RegExp, fix: string][] = [
  [/^--space$/, "write space: ID in the document, or in a target in alertform.yaml"],
  [/^--var(s|-file)?$/, "write values under vars in alertform.yaml, for the project or for a target"],
  [/^--(kibana(-url)?|url|endpoint|host|api-key|user(name)?|password)$/, CONNECTING],
  [/^--out(put)?$|^-o$/, "choose a --format, and send the result to a file with > FILE"],
];

function habitFix(word: string, command: CommandDefinition | undefined): string | undefined {
  const otherCommand = COMMAND_HABITS.get(word);
  if (otherCommand) return `did you mean ${otherCommand}?`;
  // Terraform's flags have one dash.
  const flag = word.replace(/^-(?=\w\w)/, "--");
  const known = ["--version", "--help", ...(command ? ["--format", ...command.options.map(({ long }) => long)] : [])];
  const meant = HABITS.get(flag) ?? flag;
  if (meant !== word && known.includes(meant)) return `did you mean ${meant}?`;
  if (flag === "--dry-run" && command?.name === "apply") return 'run "alertform plan", which changes nothing';
  return IN_PLACE_OF.find(([pattern]) => pattern.test(flag))?.[1];
}

const usage = (message: string, fix: string): Problem => ({ severity: "error", code: "usage", message, fix });

/** What commander refused. */
export function usageProblem({ message }: CommanderError, command: CommandDefinition | undefined): Problem {
  const [, said = message, suggestion] = /^error: (.*?)\.?(?:\n\(Did (you mean [^\n]*)\))?$/s.exec(message) ?? [];
  // The value of an unknown flag, such as --api-key=..., may be a secret.
  const cause = said.replace(/^(unknown option '[^=]*)=.*'$/s, "$1'");
  const habit = habitFix(/^unknown \w+ '(.*)'$/.exec(cause)?.[1] ?? "", command);
  if (habit) return usage(cause, habit);
  if (suggestion) return usage(cause, `did ${suggestion}`);
  const help = `see "alertform ${command ? `${command.name} ` : ""}--help"`;
  if (!command || !cause.startsWith("too many arguments")) return usage(cause, help);
  return usage(cause, `${command.subject ? `quote the ${command.subject.name}` : "name one path"}, or ${help}`);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * A shell turns `--events *.ndjson` into several words. The second would pass for the project's path: a plan of
 * nothing, which every gate lets through.
 */
export function strayEvents(argv: readonly string[], cwd: string): Problem | undefined {
  const words = argv.flatMap((word) => (word.startsWith("--events=") ? ["--events", word.slice(9)] : [word]));
  const stray = words.find((word, index) => {
    if (words[index - 2] !== "--events" || word.startsWith("-")) return false;
    const isAlike = extname(word) === extname(words[index - 1] ?? "");
    return (isAlike || /\.(ndjson|jsonl|csv|tsv|gz)$/i.test(word)) && isFile(resolve(cwd, word));
  });
  if (stray === undefined) return undefined;
  const fix = "write --events before each file of events; if this one holds rules, put it before --events";
  return usage(`--events takes one file, and ${stray} follows it`, fix);
}
