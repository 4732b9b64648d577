import { statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { AlertformError, type Problem } from "../../core/problems";
import { filesBelow, isProjectFile, isProjectFolder, isTestFile } from "../../load/discover";
import { enclosingProject } from "../../load/find-project";
import { displayPath, isWithin, unreadable } from "../../load/read-text";

interface FoundTests {
  /** The project's folder. */
  root: string;
  files: string[];
  /** These are all the project's test files. */
  whole: boolean;
}

/** Without a project file, tests that have no resources beside them belong to the working directory. */
function rootOf(folder: string, cwd: string): string {
  if (isProjectFolder(folder)) return folder;
  return enclosingProject(folder) ?? (isWithin(folder, cwd) && filesBelow(folder, cwd, []).length === 0 ? cwd : folder);
}

/** What an absolute path stands for: a project, a folder in one, or one test file. */
export function findTests(path: string, cwd: string, problems: Problem[]): FoundTests {
  const shown = displayPath(path, cwd);
  let isFile: boolean;
  try {
    isFile = !statSync(path).isDirectory();
  } catch (thrown) {
    const problem = unreadable(shown, thrown);
    // A bare word is more likely the name of a test or a rule than a path.
    const isName = problem.code === "not-found" && !/[./]/.test(shown);
    const fix = isName ? "name a folder or a test file, or choose tests by name with --run" : problem.fix;
    throw new AlertformError([{ ...problem, fix }]);
  }
  if (isFile && isProjectFile(basename(path))) return findTests(dirname(path), cwd, problems);
  if (isFile && isTestFile(path)) return { root: rootOf(dirname(path), cwd), files: [path], whole: false };

  const files = isFile ? [] : filesBelow(path, cwd, problems, Infinity, isTestFile).map((file) => file.path);
  if (files.length === 0) {
    const message = isFile ? `${shown} is not a test file` : `there are no tests in ${shown}`;
    const fix = "run this in the project's folder, and name test files *.test.yaml; alertform init writes an example";
    throw new AlertformError([...problems, { severity: "error", code: "no-tests", message, fix }]);
  }
  const root = rootOf(path, cwd);
  return { root, files, whole: root === path };
}
