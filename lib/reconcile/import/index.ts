import { join } from "node:path";
import { compareText } from "../../core/json";
import type { Problem } from "../../core/problems";
import { kindNamed } from "../../kinds/registry";
import { spaceFor } from "../../kinds/resource";
import { displayPath } from "../../load/read-text";
import { type Session, withSession } from "../session";
import { UNNAMED_PROJECT } from "../validate";
import { filterObjects, type Found, sortOut } from "./choose";
import { type Destination, nameProject, openDestination } from "./destination";
import { type Entry, nameEntries } from "./names";
import { type Fault, prove, type Setting } from "./prove";
import { Reader } from "./read";
import { checkShared, secretsOf } from "./secrets";
import type { ImportOptions, ImportResult } from "./types";
import { writeFiles } from "./write";
import { yamlText } from "./yaml-text";

export type * from "./types";

/**
 * Writes the target's objects into `dir`, as files whose plan is empty. It writes nothing to the target.
 * An object that cannot be imported is an error in `problems`. Throws `AlertformError` when nothing was written.
 */
export async function importProject(dir = ".", options: ImportOptions = {}): Promise<ImportResult> {
  const destination = await openDestination(dir, options);
  // The name may come from what is read, and reading everything does not depend on it.
  const project = { ...destination.project, name: destination.project.name ?? UNNAMED_PROJECT };
  return withSession(project, options, (session) => importFrom(session, destination, options));
}

async function importFrom(session: Session, destination: Destination, options: ImportOptions): Promise<ImportResult> {
  const { cwd, folder, project } = destination;
  const target = session.target.description;
  const reader = new Reader(session);
  const { facts, objects, home, problems } = reader;

  const found = filterObjects(await reader.readChosen(options), facts, options);
  const owners = found.flatMap(({ canonical, unmanageable }) => (unmanageable ? [] : (canonical.owner ?? [])));
  const name = nameProject(destination, target, owners, problems);
  const { free, passedOver } = sortOut(found, project, name);
  await reader.readReferenced(free.flatMap(placesUsedBy));

  const setting: Setting = { project, name, survey: { facts, objects, problems: [] }, cwd, home };
  const { drafts, failed } = prove(nameEntries(free, destination, { name, home, objects }), setting);

  const projectFile = destination.hasProjectFile
    ? undefined
    : { path: join(project.root, "alertform.yaml"), text: yamlText({ project: name, dialect: options.dialect }) };
  const files = [...drafts].map(([{ path }, { text }]) => ({ path, text }));
  writeFiles(files, projectFile, destination, options.overwrite ?? false);

  const summary = { imported: drafts.size, passed_over: passedOver.length, failed: failed.size };
  for (const [entry, fault] of [...failed].sort(([a], [b]) => compareText(a.address, b.address))) {
    passedOver.push({ address: entry.address, name: entry.canonical.name, reason: "failed", message: fault.cause });
    problems.push(notImported(entry, fault));
  }
  if (found.length === 0) {
    const fix =
      target.type === "local"
        ? "the target is a local folder: set KIBANA_ENDPOINT and KIBANA_API_KEY, or pass --target"
        : "check the target, and any --kind, --tag or --space";
    problems.push({ severity: "warning", code: "nothing-found", message: "no object was found to import", fix });
  }
  const added = [...drafts.values()].flatMap(({ resource }) => resource ?? []);
  const secrets = secretsOf(added, setting);
  return {
    target,
    directory: displayPath(folder, cwd),
    project: name,
    project_file: projectFile ? displayPath(projectFile.path, cwd) : null,
    summary,
    files: [...drafts.keys()].map(({ path, live, address }) => ({
      file: displayPath(path, cwd),
      kind: live.kind.name,
      address,
    })),
    passed_over: passedOver.sort((a, b) => compareText(a.address, b.address)),
    not_read: reader.notRead,
    secrets,
    problems: [...session.warnings, ...problems, ...checkShared(secrets)],
  };
}

function placesUsedBy({ live, canonical }: Found) {
  return (live.kind.references?.(canonical.body) ?? []).map((use) => {
    const kind = kindNamed(use.kind);
    return { kind, space: spaceFor(kind, live.space), serverId: use.id };
  });
}

function notImported({ address, live }: Entry, { invalid, cause }: Fault): Problem {
  return {
    severity: "error",
    code: invalid ? "import-invalid" : "import-differs",
    message: `${address}${address.endsWith(live.serverId) ? "" : ` (${live.serverId})`} was not imported: ${cause}`,
    fix: "correct the object on the server and import again, or write its document by hand",
    address,
  };
}
