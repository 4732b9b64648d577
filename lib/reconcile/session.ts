import { AlertformError, type Problem } from "../core/problems";
import type { Dialect } from "../kinds/kind";
import type { Project } from "../load/project";
import { openTarget } from "../targets/open";
import type { Target } from "../targets/target";
import { explainFallback } from "./fallback";
import type { ValidateOptions } from "./options";
import { configuredDialect, UNNAMED_PROJECT } from "./validate";

/** A project together with the target that it is reconciled against. */
export interface Session {
  project: Project;
  /** The owner's name. */
  name: string;
  target: Target;
  /** Set when it is not to be detected. */
  dialect?: Dialect;
  /** About how the target came to be chosen. */
  warnings: Problem[];
}

/** Opens the target for the length of `work`. */
export async function withSession<T>(
  project: Project,
  options: ValidateOptions,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const { cwd = process.cwd(), env = process.env } = options;
  const target = openTarget({ name: options.target, targets: project.config.targets, root: project.root, cwd, env });
  try {
    if (project.name === undefined && target.description.type !== "local") {
      throw new AlertformError({
        code: "no-project-name",
        message: "the project has no name, and a server needs one to tell whose objects are whose",
        fix:
          project.resources.length === 0
            ? "nothing is declared here: run this in the project's folder, or name that folder"
            : "write project: NAME in alertform.yaml, or pass --project NAME",
      });
    }
    const name = project.name ?? UNNAMED_PROJECT;
    const fellBack = options.target === undefined && target.description.type === "local";
    const warnings = fellBack ? explainFallback(env, project.root, cwd) : [];
    return await work({ project, name, target, warnings, dialect: configuredDialect(project, options) });
  } finally {
    await target.close();
  }
}
