import { LIMITS } from "../../core/limits";
import { EVENTS } from "../../query/memory";
import type { Chunks } from "./input";
import type { Report } from "./report";
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  isSpace,
  NEWLINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "./tokens";

/** Takes the text of one event, with the line that it starts on and its offset in the input. */
export type Take = (bytes: Buffer, start: number, end: number, line: number, offset: number) => void;

/** Joins the text of an event that spans chunks. */
class Pieces {
  private parts: Buffer[] = [];
  private size = 0;

  constructor(
    private readonly take: Take,
    private readonly report: Report,
    public limit: number,
    /** Of the current chunk in the input. */
    public offset = 0,
  ) {}

  /** Ends a chunk, whose bytes from `start` belong to an event that goes on. */
  hold(chunk: Buffer, start: number, line: number): void {
    if (start < chunk.length) this.parts.push(Buffer.from(chunk.subarray(start)));
    this.size += chunk.length - start;
    this.offset += chunk.length;
    if (this.size > this.limit) this.report.tooLarge(line, this.limit);
  }

  finish(chunk: Buffer, start: number, end: number, line: number): void {
    if (this.size + end - start > this.limit) this.report.tooLarge(line, this.limit);
    if (this.size === 0) return this.take(chunk, start, end, line, this.offset + start);
    const whole = Buffer.concat([...this.parts, chunk.subarray(start, end)]);
    const offset = this.offset - this.size;
    [this.parts, this.size] = [[], 0];
    this.take(whole, 0, whole.length, line, offset);
  }
}

export interface Position {
  line: number;
  offset: number;
}

/** Blank and bad lines are no events, but take time. A bulk request has two lines for each event. */
export function checkLineCount(line: number, report: Report): void {
  if (line > 2 * LIMITS.events + 1) report.stop(line, "too-many-events", "the file has too many lines", EVENTS.fix);
}

/** Takes where the chunks start in the input, and gives where they end. */
export async function splitLines(
  chunks: Chunks,
  lineEnd: number,
  take: Take,
  report: Report,
  { line, offset }: Position = { line: 1, offset: 0 },
): Promise<Position> {
  const pieces = new Pieces(take, report, LIMITS.eventBytes, offset);
  const split = (chunk: Buffer) => {
    let start = 0;
    for (let end; (end = chunk.indexOf(lineEnd, start)) >= 0; start = end + 1) pieces.finish(chunk, start, end, line++);
    pieces.hold(chunk, start, line);
    checkLineCount(line, report);
  };
  for await (const chunk of chunks) split(chunk);
  pieces.finish(Buffer.alloc(0), 0, 0, line);
  return { line, offset: pieces.offset };
}

/** Finds the objects at the top level and in top-level lists, however they are laid out. It checks nothing inside them. */
export async function splitValues(chunks: Chunks, take: Take, report: Report): Promise<void> {
  const pieces = new Pieces(take, report, LIMITS.eventBytes);
  let [line, firstLine, depth] = [1, 1, 0];
  let [inString, escaped] = [false, false];
  let list: "none" | "before item" | "after item" = "none";

  const between = (byte: number) => {
    if (byte === OPEN_BRACE && list !== "after item") {
      // Outside a list, it may be a whole search response.
      pieces.limit = list === "none" ? LIMITS.responseBytes : LIMITS.eventBytes;
      if (list === "before item") list = "after item";
      [firstLine, depth] = [line, 1];
    } else if ((byte === OPEN_BRACKET && list === "none") || (byte === COMMA && list === "after item"))
      list = "before item";
    else if (byte === CLOSE_BRACKET && list !== "none") list = "none";
    else
      report.stop(
        line,
        "invalid-event",
        `expected ${list === "after item" ? "a comma or ]" : "an event, which starts with {"}`,
        "write each event as a JSON object",
      );
  };
  const split = (chunk: Buffer) => {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at] as number;
      if (byte === NEWLINE) {
        if (inString)
          report.stop(
            line,
            "invalid-event",
            "a string is not closed on its line",
            "add the missing quote, or write the line break as \\n",
          );
        line++;
      } else if (inString) {
        if (escaped) escaped = false;
        else if (byte === BACKSLASH) escaped = true;
        else if (byte === QUOTE) inString = false;
      } else if (depth === 0) {
        if (!isSpace(byte)) between(byte);
        start = at;
      } else if (byte === QUOTE) inString = true;
      else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
      else if ((byte === CLOSE_BRACE || byte === CLOSE_BRACKET) && --depth === 0)
        pieces.finish(chunk, start, at + 1, firstLine);
    }
    pieces.hold(chunk, depth > 0 ? start : chunk.length, firstLine);
  };
  for await (const chunk of chunks) split(chunk);
  if (depth > 0 || list !== "none")
    report.stop(
      depth > 0 ? firstLine : line,
      "invalid-event",
      `the file ends before ${depth > 0 ? "this object" : "its list"} is closed`,
      "check that it was saved in full",
    );
}
