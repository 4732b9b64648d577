import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { hasErrors, type Problem, sortProblems } from "../core/problems";
import { didYouMean } from "../core/suggest";
import { isBuiltInTarget } from "./config";
import { APP_FILE } from "./discover";
import { formatLocation, type SourceDocument } from "./document";
import { inConstructTerms } from "./field-names";
import { findProject, type FoundProject } from "./find-project";
import { PROJECT_NAME, PROJECT_NAME_FIX } from "./names";
import type { LoadOptions, Project } from "./project";
import { readFiles } from "./read-files";
import { displayPath, isWithin } from "./read-text";
import { buildResources } from "./resources";

/** Reads and checks a project. Bad input comes back in `problems`; only a lack of memory is thrown. */
export async function loadProject(path = ".", options: LoadOptions = {}): Promise<Project> {
  const { found, cwd, project, values } = open(path, options);
  const { root, part } = found;
  const sources = found.sources();
  const read = readFiles(sources.files, cwd);

  const hasApp = !found.alone && existsSync(join(root, APP_FILE));
  const app = hasApp
    ? await (await import("./cdktf-app")).runCdktfApp(root, { env: options.env ?? process.env, ...values })
    : undefined;
  const built = buildResources(app ? merge(read.documents, app.documents) : read.documents, values);
  const name = project.name ?? app?.project ?? read.manifest?.project;

  // With broken settings, variables are unknown only as an echo of that.
  const echo = hasErrors(project.problems) ? "unknown-variable" : undefined;
  const problems = distinct([
    ...project.problems,
    ...(project.name === undefined ? checkName(name) : []),
    ...checkAppName(found, app?.project),
    ...sources.problems,
    ...read.problems,
    ...(app?.problems ?? []),
    ...built.problems.filter(({ code }) => code !== echo).map(inConstructTerms),
  ]);

  const isAsked = (file: string) => found.alone || isWithin(resolve(cwd, file), part ?? root);
  const asked = part === undefined ? built.resources : built.resources.filter((one) => isAsked(one.locate([]).file));
  if (asked.length === 0 && !hasErrors(problems)) {
    const message = `${displayPath(part ?? root, cwd)} declares no resources`;
    const fix = "run this in the project's folder, or name that folder; alertform init starts a new one";
    problems.push({ severity: "warning", code: "no-resources", message, fix });
  }

  return {
    ...project,
    name,
    resources: built.resources,
    selected: part === undefined ? undefined : new Set(asked.map(({ address }) => address)),
    spaceVaries: project.spaceVaries || built.spaceVaries,
    problems: sortProblems(problems),
  };
}

/** The project's root, name and settings, with no resource read and no app run. */
export function loadSettings(path = ".", options: LoadOptions = {}): Promise<Project> {
  return Promise.resolve(open(path, options).project);
}

function open(path: string, options: LoadOptions) {
  const cwd = resolve(options.cwd ?? ".");
  const found = findProject(resolve(cwd, path), cwd);
  const { root, config } = found;
  const targets = new Map(Object.entries(config.targets ?? {}));
  const target = targets.get(options.target ?? "");
  const problems = [...found.problems, ...checkName(options.project)];

  if (options.target !== undefined && !target && !isBuiltInTarget(options.target) && !hasErrors(found.problems)) {
    const names = [...targets.keys(), "local", "elastic"];
    const fix = /^https?:\/\//i.test(options.target)
      ? "put the address in KIBANA_ENDPOINT and leave out --target, or add a target to alertform.yaml"
      : (didYouMean(options.target, names) ?? `use ${names.join(", ")}, or add it to targets in alertform.yaml`);
    // A URL given by mistake may hold a password.
    const message = /[@/]/.test(options.target)
      ? "a target is a name, not a URL or path"
      : `no target is named "${options.target}"`;
    problems.push({ severity: "error", code: "unknown-target", message, fix });
  }

  const project: Project = {
    root,
    name: options.project ?? config.project,
    config,
    resources: [],
    selected: found.part === undefined ? undefined : new Set(),
    spaceVaries: [...targets.values()].some(({ space }) => space !== undefined),
    problems: sortProblems(problems),
  };
  return {
    found,
    cwd,
    project,
    values: { cwd, root, vars: { ...config.vars, ...target?.vars }, space: target?.space },
  };
}

function checkName(name: string | undefined): Problem[] {
  if (name === undefined || PROJECT_NAME.test(name)) return [];
  const message = `${JSON.stringify(name)} is not a valid project name`;
  return [{ severity: "error", code: "invalid-project-name", message, fix: PROJECT_NAME_FIX }];
}

function checkAppName({ config, document }: FoundProject, name: string | undefined): Problem[] {
  if (name === undefined || config.project === undefined || name === config.project) return [];
  const message = `the project is "${config.project}" here, but "${name}" in the app`;
  const fix = "make them equal, or name it in one place";
  return [{ severity: "error", code: "conflicting-project-name", message, fix, ...document?.locate(["project"]) }];
}

/** A YAML document that the app includes is also found among the files. It counts once, as the app has it. */
function merge(files: readonly SourceDocument[], app: readonly SourceDocument[]): SourceDocument[] {
  const included = new Set(app.map((document) => formatLocation(document.locate([]))));
  return [...files.filter((document) => !included.has(formatLocation(document.locate([])))), ...app];
}

/** A file that is read both ways, or an anchor that is used twice, would say the same thing twice. */
function distinct(problems: readonly Problem[]): Problem[] {
  const keyOf = ({ file, line, column, construct, code, message, address }: Problem) =>
    JSON.stringify([file, line, column, construct, code, message, address]);
  return [...new Map(problems.map((problem) => [keyOf(problem), problem])).values()];
}
