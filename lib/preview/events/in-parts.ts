import { needMemory } from "../../core/memory";
import { EVENTS } from "../../query/memory";
import { type Chunks, fileChunks } from "./input";
import type { Destination, JsonEvents } from "./json-events";
import type { PartRequest } from "./part";
import type { Report } from "./report";
import { checkLineCount, splitLines } from "./split";
import type { FileOnDisk } from "./store";
import { NEWLINE } from "./tokens";

/** One file on its way into the table. */
export interface Reading extends Pick<PartRequest, "index" | "fields"> {
  to: Destination;
  events: JsonEvents;
  report: Report;
  /** Counts bytes, and throws once they or the events are past their limit. */
  admit: (bytes: number) => void;
  /** Admits each chunk. */
  limited: (chunks: Chunks) => Chunks;
}

/** Reads a large file of lines on several threads, with the events and problems that one would find. */
export async function readInParts(file: FileOnDisk, reading: Reading): Promise<void> {
  const { to, events, report, index, fields } = reading;
  const parts = (await import("./threads")).startParts({ file, index, fields });
  let line = 1;
  try {
    for (const { start, end, result } of parts) {
      // After a bulk action, the next line means something else than it does alone.
      const part = events.awaitsEvent ? undefined : await result;
      if (part && to.raw.hasRoomFor(part.raw)) {
        needMemory(part.raw.bytes, EVENTS);
        to.raw.append(part.raw);
        to.store.pointAll(file, part.places);
        reading.admit(part.bytes);
        checkLineCount((line += part.lines), report);
      } else {
        const chunks = reading.limited(fileChunks(file, start, end));
        ({ line } = await splitLines(chunks, NEWLINE, events.take, report, { line, offset: start }));
      }
    }
  } finally {
    for (const part of parts) part.stop();
  }
}
