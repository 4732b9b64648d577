import { isUtf8 } from "node:buffer";
import { printParseErrorCode, visit } from "jsonc-parser";
import { parseExact, stringifyExact } from "../../core/exact-json";
import { asObject, isObject, type Json, type JsonObject } from "../../core/json";
import { LIMITS } from "../../core/limits";
import { needMemory, needMemoryToParse } from "../../core/memory";
import { AlertformError } from "../../core/problems";
import { EVENTS } from "../../query/memory";
import { contentOf } from "../../query/table/event";
import type { RawEvents } from "../../query/table/raw-events";
import type { Report } from "./report";
import type { Scanner } from "./scanner";
import type { Take } from "./split";
import type { EventStore, FileOnDisk } from "./store";

/** Where the events of every file go. */
export interface Destination {
  raw: RawEvents;
  store: EventStore;
  scanner: Scanner;
}

const ACTIONS = ["index", "create", "update", "delete"];
const ACTION_KEY = /^(_.*|routing|pipeline|version(_type)?|if_\w+|require_\w+|dynamic_templates|retry_on_conflict)$/;

/** Reads the JSON texts of one file: events, hits, search responses and the action lines of a bulk request. */
export class JsonEvents {
  /** The bulk action that the next event belongs to. */
  private action: { line: number; index?: string; id?: string } | undefined;

  constructor(
    private readonly to: Destination,
    private readonly report: Report,
    private readonly index: string | undefined,
    private readonly file?: FileOnDisk,
  ) {}

  readonly take: Take = (bytes, start, end, line, offset) => {
    if (end === start) return;
    try {
      if (!this.to.scanner.add(bytes, start, end)) {
        // Files that were joined with `cat` have a byte order mark wherever one began.
        if (bytes.toString("latin1", start, start + 3) === "\xef\xbb\xbf") [start, offset] = [start + 3, offset + 3];
        const event = this.parse(bytes.subarray(start, end), line);
        if (!event || this.readAction(event, line) || this.readResponse(event, line)) return;
        this.to.raw.add(event);
      }
    } catch (thrown) {
      if (!(thrown instanceof AlertformError)) throw thrown;
      const { code, message, fix = "" } = thrown.problems[0] as AlertformError["problems"][number];
      this.report.stop(line, code, message, fix);
    }
    if (this.file) this.to.store.point(this.file, offset, end - start);
    else this.to.store.keep(bytes, start, end);
    this.label();
  };

  /** For an event that has no JSON text of its own. */
  add(event: JsonObject): void {
    this.to.raw.add(event);
    const bytes = Buffer.from(stringifyExact(event));
    this.to.store.keep(bytes, 0, bytes.length);
    this.label();
  }

  get awaitsEvent(): boolean {
    return this.action !== undefined;
  }

  finish(): void {
    if (this.action)
      this.report.error(
        this.action.line,
        "invalid-event",
        "no event follows this bulk action",
        "add the event, or remove the line",
      );
  }

  private label(): void {
    this.to.raw.setDefault("_index", this.action?.index ?? this.index);
    this.to.raw.setDefault("_id", this.action?.id);
    this.action = undefined;
  }

  private parse(bytes: Buffer, line: number): JsonObject | undefined {
    needMemory(bytes.length, EVENTS);
    const text = bytes.toString();
    if (text.trim() === "") return undefined;
    needMemoryToParse(text, EVENTS);
    let value: Json | undefined;
    try {
      // Refusing a line by its first character spares a file of plain text an exception for each.
      if (isUtf8(bytes) && text.trimStart().startsWith("{")) value = parseExact(text);
    } catch {
      // Reported below, with a position that JSON.parse does not always give.
    }
    if (isObject(value)) return value;
    this.action = undefined;
    if (!isUtf8(bytes)) {
      const lines = text.slice(0, text.indexOf("\uFFFD")).split("\n").length - 1;
      this.report.error(line + lines, "invalid-encoding", "this event is not valid UTF-8", "save the file as UTF-8");
    } else if (!text.trimStart().startsWith("{"))
      this.report.error(
        line,
        "invalid-event",
        "this line is not a JSON object",
        "write each event as {...}, one on each line",
      );
    else {
      const mistake = this.report.isFull ? undefined : firstMistake(text);
      const message = `this event is not valid JSON${mistake ? `: ${mistake.cause}` : ""}`;
      this.report.error(
        line + (mistake?.lines ?? 0),
        "invalid-event",
        message,
        "correct it, or remove it",
        mistake?.column,
      );
    }
    return undefined;
  }

  private readAction(event: JsonObject, line: number): boolean {
    const [verb = "", other] = Object.keys(event);
    const details = event[verb];
    if (this.action || other !== undefined || !ACTIONS.includes(verb) || !isObject(details)) return false;
    if (!Object.keys(details).every((key) => ACTION_KEY.test(key))) return false;
    if (verb === "index" || verb === "create")
      this.action = { line, index: textOf(details._index), id: textOf(details._id) };
    else
      this.report.error(line, "invalid-event", `a bulk ${verb} is not an event`, "keep only index and create actions");
    return true;
  }

  private readResponse(response: JsonObject, line: number): boolean {
    const { hits: found, events, total } = asObject(response.hits);
    const hits = found ?? events;
    if (!Array.isArray(hits) || !hits.every(isObject)) return false;
    for (const hit of hits) {
      if (isObject(hit._source) || isObject(hit.fields))
        this.add({
          _index: textOf(hit._index),
          _id: textOf(hit._id),
          ...contentOf({ ...hit, _source: asObject(hit._source) }),
        });
      else
        this.report.error(
          line,
          "invalid-event",
          "a hit of this response has neither _source nor fields",
          "search again, asking for one of them",
        );
    }
    const matched = isObject(total) ? total.value : total;
    if (typeof matched === "number" && matched > hits.length)
      this.report.warn(
        line,
        "partial-events",
        `this response holds ${hits.length} of the ${matched} events that its search matched`,
        "search with a larger size, or add the other pages",
      );
    return true;
  }
}

const textOf = (value: Json | undefined) =>
  value === undefined || typeof value === "object" ? undefined : String(value);

/** Never quotes the text, which may hold a secret. */
function firstMistake(text: string): { cause: string; lines: number; column: number } | undefined {
  let mistake: ReturnType<typeof firstMistake>;
  let depth = 0;
  const stop = () => {
    throw new RangeError("no need to read on");
  };
  const enter = () => void (++depth > LIMITS.nestingDepth && stop());
  const leave = () => void depth--;
  const onError = (code: number, _offset: number, _length: number, lines: number, column: number) => {
    mistake = {
      cause: printParseErrorCode(code)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase(),
      lines,
      column: column + 1,
    };
    stop();
  };
  try {
    visit(
      text.trimEnd(),
      { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave, onError },
      { disallowComments: true },
    );
  } catch {
    // Throwing is the only way to end a visit early.
  }
  return mistake;
}
