import { LIMITS } from "../../core/limits";
import { needMemory } from "../../core/memory";
import { EVENTS } from "../../query/memory";
import { fieldFilter } from "../../query/table/names";
import { RawEvents, type RawPart } from "../../query/table/raw-events";
import { type Chunks, fileChunks } from "./input";
import { JsonEvents } from "./json-events";
import { Report } from "./report";
import { Scanner } from "./scanner";
import { splitLines } from "./split";
import { EventStore, type FileOnDisk, type Places } from "./store";
import { NEWLINE } from "./tokens";

/** Whole lines of a file, by their offsets in its text. */
export interface PartRequest {
  file: FileOnDisk;
  start: number;
  end: number;
  /** For events that name none. */
  index: string | undefined;
  /** For `fieldFilter`. */
  fields: readonly string[] | undefined;
}

export interface Part {
  raw: RawPart;
  places: Places;
  lines: number;
  bytes: number;
}

/** Undefined unless the lines are all events that need no word, since only a reader of the whole file can place one. */
export async function readPart({ file, start, end, index, fields }: PartRequest): Promise<Part | undefined> {
  const store = new EventStore();
  const raw = new RawEvents((row) => store.read(row), fields && fieldFilter(fields));
  const report = new Report(file.name);
  const events = new JsonEvents({ raw, store, scanner: new Scanner(raw) }, report, index, file);
  const from = { line: 1, offset: start };
  async function* chunks(): Chunks {
    for await (const chunk of fileChunks(file, start, end)) {
      if (report.problems().length > 0 || raw.size > LIMITS.events) return;
      needMemory(chunk.length, EVENTS);
      yield chunk;
    }
  }
  const next = await splitLines(chunks(), NEWLINE, events.take, report, from);
  events.finish();
  const places = store.placesIn(file);
  if (!places || report.problems().length > 0 || raw.size > LIMITS.events) return undefined;
  return { raw: raw.toPart(), places, lines: next.line - 1, bytes: next.offset - start };
}
