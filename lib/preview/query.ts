import { resolve } from "node:path";
import type { JsonObject } from "../core/json";
import { AlertformError, excerptOf, hasErrors, type Problem, type Span, usageError } from "../core/problems";
import { filesBelow, isProjectFolder } from "../load/discover";
import { loadProject } from "../load/load-project";
import type { LoadOptions } from "../load/project";
import { readFiles } from "../load/read-files";
import { buildResources } from "../load/resources";
import { SourceText } from "../load/source-text";
import { languageNamed, NotEvaluated, QueryError } from "../query";
import { indicesOf } from "../query/esql/columns";
import { parseEsql } from "../query/esql/parse";
import { loadEvents } from "./events/load";
import { readMapping } from "./events/read-mapping";
import { parseEventSource } from "./events/source";
import { projectMapping } from "./setup/project-mapping";
import { timeOf } from "./setup/range";

interface FileQuery extends LoadOptions {
  language: string;
  query: string;
  /** Each is `[index=]file`. */
  events: readonly string[];
  /** A file. Without it, types come from the project's templates. */
  mapping?: string;
  /** The project. Default: the working directory. */
  path?: string;
  /** Index patterns to search, for the languages that do not name their own. */
  indices?: readonly string[];
  options?: JsonObject;
  /** A time, or date math. */
  now?: string;
  stdin?: NodeJS.ReadableStream;
}

/** Elasticsearch's answer, with the problems beside it. */
export type QueryResult = { problems: Problem[] } & Record<string, unknown>;

const NEARBY_DEPTH = 2;

/** The working directory may be no project at all, so unless it says it is one, only the YAML close by is read. */
async function projectResources(request: FileQuery, cwd: string, problems: Problem[]) {
  if (request.path === undefined && !isProjectFolder(cwd)) {
    const files = filesBelow(cwd, cwd, [], NEARBY_DEPTH).filter(({ path }) => /\.ya?ml$/i.test(path));
    return buildResources(readFiles(files, cwd).documents).resources;
  }
  const project = await loadProject(request.path, request);
  for (const problem of project.problems.filter(({ severity }) => severity === "error").slice(0, 1)) {
    const message = `the project has errors, so some of its templates may not type these events: ${problem.message}`;
    problems.push({ ...problem, severity: "warning", message, fix: "run alertform validate, or pass --mapping" });
  }
  return project.resources;
}

function placeIn(query: string, span: Span | undefined): Partial<Problem> {
  return span ? { ...new SourceText("query", query).at(span.start), excerpt: excerptOf(query, span) } : {};
}

async function answer(request: FileQuery, problems: Problem[]): Promise<JsonObject> {
  const { query, options = {}, indices, stdin } = request;
  const cwd = resolve(request.cwd ?? ".");
  const language = languageNamed(request.language);
  const now = request.now === undefined ? Date.now() : timeOf(request.now, Date.now());
  // Before any event is read, so that a slip in the query costs no wait.
  const fields = language.fieldsRead(query, options);
  const searched = request.language === "esql" ? indicesOf(parseEsql(query)) : indices;
  if (request.events.length === 0 && (request.language !== "esql" || searched?.length)) {
    throw usageError("there are no events to query", "pass --events FILE");
  }

  const types =
    request.mapping === undefined
      ? { mappingFor: projectMapping(await projectResources(request, cwd, problems), searched) }
      : { mapping: readMapping(request.mapping, cwd) };
  const loaded = await loadEvents(request.events.map(parseEventSource), { cwd, fields, stdin, ...types });
  problems.push(...loaded.problems);
  // An answer from only some of the events would look like a true one.
  if (hasErrors(problems)) throw new AlertformError([]);

  const warnings = new Set<string>();
  const response = language.run(loaded.table, query, { indices, options, now, warn: (text) => warnings.add(text) });
  problems.push(...loaded.table.warnings());
  for (const message of warnings) problems.push({ severity: "warning", code: "query-warning", message });
  return response;
}

/** Runs one query over files of events. Throws `AlertformError`, with all problems so far, when there is no answer. */
export async function queryFiles(request: FileQuery): Promise<QueryResult> {
  const problems: Problem[] = [];
  try {
    return { ...(await answer(request, problems)), problems };
  } catch (thrown) {
    if (!(thrown instanceof AlertformError)) throw thrown;
    const place =
      thrown instanceof QueryError || thrown instanceof NotEvaluated ? placeIn(request.query, thrown.span) : {};
    const isForeign = thrown instanceof QueryError && request.language === "esql" && thrown.span?.start === 0;
    const told = thrown.problems.map((problem) => ({
      ...problem,
      ...place,
      ...(isForeign && { fix: `${problem.fix ?? "start with FROM"} (if it is not ES|QL, pass --language)` }),
    }));
    throw new AlertformError([...problems, ...told]);
  }
}
