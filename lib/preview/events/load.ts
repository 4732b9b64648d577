import { LIMITS } from "../../core/limits";
import { needMemory } from "../../core/memory";
import { resolveWritten } from "../../core/paths";
import { AlertformError, codeOf, type Problem } from "../../core/problems";
import { figure } from "../../core/wording";
import { fileError } from "../../load/document";
import { displayPath, unreadable } from "../../load/read-text";
import { EVENTS } from "../../query/memory";
import { tableOf } from "../../query/table/event-table";
import { parseMapping } from "../../query/table/mapping";
import { fieldFilter } from "../../query/table/names";
import { RawEvents } from "../../query/table/raw-events";
import type { TableOptions } from "../../query/table/schema";
import type { EventTable } from "../../query/table/table";
import { readInParts, type Reading } from "./in-parts";
import { type Chunks, gunzippedSize, type Input, openFile, openStream } from "./input";
import { JsonEvents } from "./json-events";
import { layoutOf, refusePreamble } from "./layout";
import { Report } from "./report";
import { Scanner } from "./scanner";
import type { EventSource } from "./source";
import { splitLines, splitValues } from "./split";
import { EventStore } from "./store";
import { timeDoubts } from "./time-doubts";
import { NEWLINE } from "./tokens";

interface LoadOptions extends TableOptions {
  cwd: string;
  /** The names or patterns that will be read. `table.fields()` may lack others, and reading one is slow. */
  fields?: readonly string[];
  stdin?: AsyncIterable<Uint8Array | string>;
}

const FINAL = ["too-many-fields", "too-many-events"];

interface Loaded {
  table: EventTable;
  problems: Problem[];
  /** The same events with other types. Absent after an error that stopped the reading. */
  retype?: (options: TableOptions) => EventTable;
}

/**
 * Reads files of events into one table. With an error among the problems, the table lacks events. Values are typed
 * only when a query reads them, so what did not fit its type is in `table.warnings()` afterwards.
 */
export async function loadEvents(sources: readonly EventSource[], options: LoadOptions): Promise<Loaded> {
  const store = new EventStore();
  const fields = wantedBy(sources, options);
  const raw = new RawEvents((row) => store.read(row), fields && fieldFilter(fields));
  const to = { raw, store, scanner: new Scanner(raw) };
  const problems: Problem[] = [];
  let bytes = 0;

  for (const { path, index } of sources) {
    const absolute = resolveWritten(options.cwd, path);
    const report = new Report(path === "-" ? "<stdin>" : displayPath(absolute, options.cwd));
    const refusePast = (total: number) => {
      if (total > LIMITS.allEventBytes) throw tooMany(report.file, `${LIMITS.allEventBytes / 2 ** 20} MiB`);
    };
    const admit = (size: number) => {
      refusePast((bytes += size));
      if (raw.size > LIMITS.events) throw tooMany(report.file, figure(LIMITS.events));
    };
    async function* limited(chunks: Chunks): Chunks {
      for await (const chunk of chunks) {
        admit(chunk.length);
        needMemory(chunk.length, EVENTS);
        yield chunk;
      }
    }
    const before = raw.size;
    try {
      const input = await (path === "-" ? openStream(options.stdin ?? process.stdin) : openFile(absolute, report.file));
      // A file's size can be known before any of it is held.
      const unpacked = input.isGzip && path !== "-" ? await gunzippedSize(absolute, LIMITS.allEventBytes - bytes) : 0;
      refusePast(bytes + (input.file?.size ?? unpacked ?? 0));
      const events = new JsonEvents(to, report, index, input.file);
      await read(input, { to, events, report, index, fields, admit, limited });
      if (raw.size === before && report.problems().length === 0)
        report.warn(1, "no-events", `${report.file} holds no events`, "check how it was made");
      problems.push(...report.problems());
    } catch (thrown) {
      problems.push(...report.problems(), ...failure(report.file, thrown));
      // A limit may have been passed in the middle of an event, so nothing can be added after it. Nor is a table worth its memory.
      if (thrown instanceof AlertformError && FINAL.includes(thrown.problems[0]?.code ?? ""))
        return { table: tableOf(new RawEvents(raw.reread), options), problems };
    }
  }
  const table = tableOf(raw, options);
  return {
    table,
    problems: [...problems, ...timeDoubts(table, options.otherTimeFields)],
    retype: (other) => tableOf(raw, other),
  };
}

async function read({ chunks: all, head, file }: Input, reading: Reading): Promise<void> {
  const { to, events, report } = reading;
  const text = head.toString("utf8", 0, 2 ** 16);
  refusePreamble(text, report);
  const chunks = reading.limited(all);
  const layout = layoutOf(text, report.file);
  const lineEnd = /\r[^\n]/.test(text) && !text.includes("\n") ? 0x0d : NEWLINE;
  if (layout === "csv") await (await import("./csv")).readCsv(chunks, text, to.raw, events, report);
  else if (layout === "values") await splitValues(chunks, events.take, report);
  else if (file && lineEnd === NEWLINE) await readInParts(file, reading);
  else await splitLines(chunks, lineEnd, events.take, report);
  events.finish();
}

function wantedBy(
  sources: readonly EventSource[],
  { fields, timeField = "@timestamp", mapping, mappingFor }: LoadOptions,
) {
  if (!fields) return undefined;
  const asked = fieldFilter([...fields, timeField]);
  const mappings = new Set([mapping, ...sources.map(({ index }) => mappingFor?.(index))]);
  const definitions = [...mappings].flatMap((one) => (one ? [...parseMapping(one).definitions.values()] : []));
  const feeding = definitions.flatMap(({ name, target, copyTo }) =>
    target && asked(name) ? target : copyTo?.some(asked) ? name : [],
  );
  return [...fields, timeField, ...feeding];
}

function tooMany(file: string, limit: string): AlertformError {
  const message = `with ${file}, the events are over ${limit}`;
  return new AlertformError([fileError(file, "too-many-events", message, EVENTS.fix)]);
}

function failure(file: string, thrown: unknown): readonly Problem[] {
  if (thrown instanceof AlertformError) return thrown.problems.map((problem) => ({ file, ...problem }));
  const code = codeOf(thrown);
  if (code === undefined) throw thrown;
  if (code.startsWith("Z_"))
    return [fileError(file, "unreadable", `${file} is a damaged or incomplete gzip file`, "compress or copy it again")];
  if (code === "EISDIR")
    return [fileError(file, "unreadable", `${file} is a folder`, "name each file of events in it")];
  if (code.startsWith("ERR_ENCODING"))
    return [fileError(file, "invalid-encoding", `${file} is not valid UTF-16`, "save the file as UTF-8")];
  return [unreadable(file, thrown)];
}
