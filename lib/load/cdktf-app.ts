import { spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Environment } from "../clients/settings";
import { asObject, asString, compareText, isObject, type Json, type JsonObject } from "../core/json";
import { AlertformError, codeOf, hasErrors, type Location, messageOf, type Problem } from "../core/problems";
import { appCommand, withoutCredentials, type AppCommand } from "./app-command";
import { readConfig } from "./config";
import { APP_FILE } from "./discover";
import type { SourceDocument } from "./document";
import { readDocuments } from "./read-files";
import { displayPath } from "./read-text";
import { readStacks, locationOf, type StackOptions } from "./stack-documents";
import { parseFrame } from "./stack-frames";
import { STACK_OUTPUT_VARIABLE, STACK_OUTPUT_VERSION, type StackOutput } from "./stack-output";

/** How much of the end of a failed app's error output is kept. */
const OUTPUT_CHARACTERS = 64 * 1024;
const OUTPUT_LINES = 20;

interface AppResult {
  documents: SourceDocument[];
  problems: Problem[];
  project?: string;
}

type AppOptions = StackOptions & { env: Environment };

interface Exit {
  status: number | null;
  signal: string | null;
  stderr: string;
}

function run({ command, env }: AppCommand, cwd: string): Promise<Exit> {
  return new Promise((done) => {
    const child = spawn(command, { cwd, env, shell: true, stdio: ["ignore", "ignore", "pipe"], windowsHide: true });
    let stderr = "";
    child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr = (stderr + text).slice(-OUTPUT_CHARACTERS)));
    child.on("error", (thrown) => done({ status: 1, signal: null, stderr: messageOf(thrown) }));
    child.on("close", (status, signal) => done({ status, signal, stderr }));
  });
}

/** What the app said as it failed, placed at the first frame of its own code instead of with a stack trace. */
function crash({ status, signal, stderr }: Exit, root: string, cwd: string): Omit<Problem, "severity"> {
  const lines = stderr.split(/\r?\n/);
  const position = lines
    .map(parseFrame)
    .find((frame) => frame?.file.startsWith(root) && !/node_modules/.test(frame.file.slice(root.length)));
  // Node puts the throwing line and a caret before an uncaught error, and the error's properties after its frames.
  const caret = lines.findLastIndex((line) => /^\s*\^+\s*$/.test(line));
  const rest = lines.slice(/^\S*Error\b/m.test(lines.slice(caret + 1).join("\n")) ? caret + 1 : 0);
  const frames = rest.findIndex((line) => /^\s+at /.test(line));
  const said = rest
    .slice(0, frames < 0 ? undefined : frames)
    .filter((line) => line.trim() !== "" && !line.startsWith("Node.js v"))
    .slice(-OUTPUT_LINES);
  const how = signal ? `was stopped by ${signal}` : `failed with exit code ${status}`;
  return {
    code: "app-failed",
    message: `the app ${how}${said.length > 0 ? `: ${said.join("\n")}` : ""}`,
    fix: 'run the "app" command of cdktf.json yourself to see all of its output',
    ...(position && locationOf({ position }, cwd)),
  };
}

/** The variables that alertform.yaml names as holding a target's secrets. */
function secretVariables(value: Json | undefined): string[] {
  if (!isObject(value)) return [];
  return typeof value.env === "string" ? [value.env] : Object.values(value).flatMap(secretVariables);
}

/** What cdktf.json holds, and where its `app` is written. */
function readSettings(file: string, cwd: string): { settings: JsonObject; place: Partial<Location> } {
  const { documents, problems } = readDocuments(file, cwd);
  if (hasErrors(problems)) throw new AlertformError(problems);
  const [document] = documents;
  return { settings: asObject(document?.value), place: document?.locate(["app"]) ?? { file: displayPath(file, cwd) } };
}

async function synthesize(root: string, scratch: string, { env, cwd }: AppOptions): Promise<StackOutput[]> {
  const settingsFile = join(root, APP_FILE);
  const { settings, place } = readSettings(settingsFile, cwd);
  const failure = (problem: Omit<Problem, "severity">) => new AlertformError({ ...place, ...problem });

  const app = asString(settings.app)?.trim();
  if (!app) {
    throw failure({ code: "no-app", message: 'cdktf.json has no "app" command', fix: 'add "app": "npx tsx main.ts"' });
  }
  if (app.includes("\0")) {
    const message = 'the "app" command holds a NUL character, which no shell accepts';
    throw failure({ code: "invalid-app", message, fix: "remove the \\u0000; a backslash in a path is written \\\\" });
  }

  const [outdir, outputs] = [join(scratch, "cdktf.out"), join(scratch, "stacks")];
  mkdirSync(outputs);
  const secrets = secretVariables(asObject(readConfig(root, cwd).document?.value).targets);
  const command = appCommand(app, root, scratch, withoutCredentials(env, secrets));
  Object.assign(command.env, {
    CDKTF_OUTDIR: outdir,
    CDKTF_CONTEXT_JSON: JSON.stringify({ ...asObject(settings.context), cdktfJsonPath: settingsFile }),
    [STACK_OUTPUT_VARIABLE]: outputs,
  });
  const exit = await run(command, root).catch((thrown: unknown) => {
    if (codeOf(thrown) !== "E2BIG") throw thrown;
    const message = 'the "app" command or the "context" is too long for the system to start the app';
    throw failure({ code: "invalid-app", message, fix: "move long values to a file that the app reads" });
  });
  if (exit.status !== 0) throw failure(crash(exit, root, cwd));

  const stacks = readdirSync(outputs)
    .map((name) => JSON.parse(readFileSync(join(outputs, name), "utf8")) as StackOutput)
    .sort((a, b) => compareText(a.construct, b.construct));
  if (stacks.some((stack) => stack.version !== STACK_OUTPUT_VERSION)) {
    const message = "the app uses a version of alertform that this command cannot read";
    throw failure({ code: "app-version", message, fix: "run the project's own copy, with npx alertform" });
  }

  // Taking any of these for a smaller project would have prune delete what is missing from it.
  if (stacks.length === 0 && existsSync(join(outdir, "manifest.json"))) {
    const fix = 'put the resources in new AlertformStack(app, "name")';
    throw failure({ code: "no-stack", message: "the app has no AlertformStack", fix });
  }
  if (stacks.length === 0) {
    const fix = "create an AlertformStack, and end the app with app.synth()";
    throw failure({ code: "no-synth", message: "the app ended without synthesizing anything", fix });
  }
  const written = new Set(stacks.map((stack) => stack.construct));
  const missing = stacks.flatMap((stack) => stack.stacks).find((name) => !written.has(name));
  if (missing !== undefined) {
    const message = `the app ended without synthesizing the stack "${missing}"`;
    throw failure({ code: "no-synth", message, fix: "do not catch the errors of app.synth()" });
  }
  return stacks;
}

function projectOf(stacks: readonly StackOutput[], cwd: string): Pick<AppResult, "project" | "problems"> {
  const [first, ...others] = stacks.filter((stack) => stack.project !== undefined);
  const problems = others
    .filter((stack) => stack.project !== first?.project)
    .map((stack): Problem => ({
      severity: "error",
      code: "project-conflict",
      message: `this stack's project is "${stack.project}", but that of "${first?.construct}" is "${first?.project}"`,
      fix: "give all of an app's stacks one project, or split the app",
      ...locationOf(stack, cwd),
    }));
  return { project: first?.project, problems };
}

/** Runs the app that `root`'s cdktf.json names, and gives the documents of all its stacks. */
export async function runCdktfApp(root: string, options: AppOptions): Promise<AppResult> {
  // A new folder each time, so that a stack removed from the app leaves nothing behind.
  const scratch = mkdtempSync(join(tmpdir(), "alertform-app-"));
  try {
    const stacks = await synthesize(root, scratch, options);
    const { project, problems } = projectOf(stacks, options.cwd);
    const read = readStacks(stacks, options);
    return { documents: read.documents, problems: [...problems, ...read.problems], project };
  } catch (thrown) {
    if (thrown instanceof AlertformError) return { documents: [], problems: [...thrown.problems] };
    throw thrown;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
