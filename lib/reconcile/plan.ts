import { resolve } from "node:path";
import { AlertformError, hasErrors } from "../core/problems";
import type { ServerFacts } from "../kinds/kind";
import { loadProject } from "../load/load-project";
import type { Project } from "../load/project";
import { checkBudget } from "./budget";
import { explainCaller } from "./caller";
import { compare } from "./compare";
import type { Directory } from "./directory";
import type { PlanOptions, ValidateOptions } from "./options";
import type { PlanResult } from "./results";
import { savePlan } from "./saved-plan";
import { type Session, withSession } from "./session";
import type { Step } from "./steps";
import { type LiveObject, survey } from "./survey";
import { checkOffline, reported } from "./validate";

/** What people read, and the writes behind it. */
export interface Plan {
  result: PlanResult;
  steps: Step[];
  facts: ServerFacts;
  /** What the target holds, by `keyOf`. */
  objects: Map<string, LiveObject>;
  directory: Directory;
}

/** A project with a file that did not load is never planned: that file's objects would look abandoned. */
export async function loadValidProject(path: string, options: ValidateOptions): Promise<Project> {
  const project = await loadProject(path, options);
  if (hasErrors(project.problems)) throw new AlertformError(checkOffline(project, options));
  return project;
}

/** With `everyones`, it also reads the objects of others that the plan itself can do without. */
export async function makePlan(
  session: Session,
  options: PlanOptions & { everyones?: boolean },
  destroy = false,
): Promise<Plan> {
  const { project, name, target } = session;
  const prune = options.prune ?? project.config.prune ?? false;
  const live = await survey(session, prune || destroy, options.everyones);
  const { steps, directory, problems, ...comparison } = compare(project, name, live, { ...options, destroy, prune });
  const limit =
    project.config.targets?.[target.description.name]?.max_runs_per_minute ?? project.config.max_runs_per_minute;
  const budget = target.description.type === "local" ? [] : checkBudget(live, steps, limit);
  const caller = await explainCaller(session, steps, live.facts, options.checkKey);
  // What might misbehave in the files is beside the point when their objects are going.
  const all = reported(
    destroy ? { ...project, problems: [] } : project,
    [...session.warnings, ...problems, ...budget, ...caller.problems],
    options,
  );
  const result: PlanResult = {
    version: 1,
    target: target.description,
    ...comparison,
    notes: caller.notes,
    problems: all,
  };
  return { result, steps, facts: live.facts, objects: live.objects, directory };
}

export async function saveIfSound(made: Plan, session: Session, { out, cwd = "." }: PlanOptions): Promise<void> {
  if (out !== undefined && !hasErrors(made.result.problems)) await savePlan(resolve(cwd, out), made, session);
}

/**
 * Compares a project folder or a file with its target, and writes nothing there.
 * Throws `AlertformError` when no plan can be made.
 */
export async function plan(path = ".", options: PlanOptions = {}): Promise<PlanResult> {
  return withSession(await loadValidProject(path, options), options, async (session) => {
    const made = await makePlan(session, options);
    await saveIfSound(made, session, options);
    return made.result;
  });
}
