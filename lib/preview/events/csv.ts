import { pipeline } from "node:stream/promises";
import { CsvError, parse } from "csv-parse";
import { type JsonObject, setOwn } from "../../core/json";
import { LIMITS } from "../../core/limits";
import type { RawEvents } from "../../query/table/raw-events";
import { cellValue, DISCOVER_TIME } from "./csv-cells";
import { ColumnDoubts } from "./csv-doubts";
import { csvLayout } from "./csv-layout";
import type { Chunks } from "./input";
import type { JsonEvents } from "./json-events";
import type { Report } from "./report";

const HEADER_FIRST = "make the first row the field names, with no title above them";

/** The first row names the fields, unless it is a title. */
export async function readCsv(
  chunks: Chunks,
  head: string,
  raw: RawEvents,
  events: JsonEvents,
  report: Report,
): Promise<void> {
  const { separator, skipped } = csvLayout(head);
  let names: string[] | undefined;
  let doubts: ColumnDoubts[] = [];
  let fromDiscover = false;
  let firstEventLine: number | undefined;

  const row = (cells: string[], line: number) => {
    if (cells.every((cell) => cell.trim() === "")) return;
    if (cells.some((cell) => cell.includes("\uFFFD")))
      report.stop(line, "invalid-encoding", "this row is not valid UTF-8", "save the file as UTF-8");
    if (!names) {
      names = headerOf(cells, line, report);
      fromDiscover = names.includes("_score") || names.includes("_ignored");
      for (const name of names) raw.untyped.add(name);
      doubts = names.map((name) => new ColumnDoubts(name, separator, report));
      for (const column of doubts) column.checkName(line);
      return;
    }
    const header = names;
    if (cells.length < header.length || cells.some((cell, at) => cell !== "" && at >= header.length))
      return report.error(
        line,
        "invalid-event",
        `this row has ${cells.length} cells, but the header names ${header.length}`,
        `${HEADER_FIRST}, and quote any cell that holds the separator`,
      );
    if (header.every((name, at) => name === cells[at]?.trim())) return;
    if (cells.some((cell) => DISCOVER_TIME.test(cell))) {
      fromDiscover = true;
      report.warn(
        line,
        "no-time-zone",
        "Discover writes times without their zone, so they were read as UTC",
        "if Kibana shows another zone, set dateFormat:tz to UTC and export again",
      );
    }
    firstEventLine ??= line;
    const event: JsonObject = {};
    header.forEach((name, at) => {
      const text = cells[at] as string;
      const value = name === "" ? undefined : cellValue(name, text, fromDiscover);
      if (value === undefined) return;
      doubts[at]?.checkCell(text, value, line);
      if (fromDiscover) doubts[at]?.checkList(value, line);
      setOwn(event, name, value);
    });
    events.add(event);
  };

  const parser = parse({
    delimiter: separator,
    record_delimiter: ["\r\n", "\n", "\r"],
    from_line: skipped + 1,
    max_record_size: LIMITS.eventBytes,
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    on_record: (cells: string[]) => {
      row(
        cells.map((cell) => cell.replace(/\r\n?/g, "\n")),
        nextLine,
      );
      nextLine += cells.join().split(/\r\n?|\n/).length;
      return null;
    },
  });
  let nextLine = skipped + 1;
  try {
    await pipeline(copies(chunks), parser.resume());
  } catch (thrown) {
    if (!(thrown instanceof CsvError)) throw thrown;
    if (thrown.code === "CSV_MAX_RECORD_SIZE") report.tooLarge(nextLine, LIMITS.eventBytes);
    report.stop(
      nextLine,
      "invalid-event",
      "a quoted cell in this row does not end where it should",
      "close it, and double any quote inside a cell",
    );
  }
  for (const column of doubts) column.finish(firstEventLine);
}

/** The parser holds on to what it is given. */
async function* copies(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

function headerOf(cells: string[], line: number, report: Report): string[] {
  const names = cells.map((cell) => cell.trim().replace(/^'(?=@)/, ""));
  while (names.at(-1) === "") names.pop();
  const seen = new Set<string>();
  for (const name of names) {
    if (/[\p{Cc}]/u.test(name))
      report.stop(
        line,
        "unknown-format",
        "the file is not NDJSON, JSON or CSV",
        "save the events in one of those, compressed with gzip or not at all",
      );
    if (name !== "" && seen.has(name))
      report.stop(
        line,
        "invalid-event",
        `the header names ${JSON.stringify(name.slice(0, 80))} twice`,
        `${HEADER_FIRST} and none repeated`,
      );
    if (/^\d{4}-\d\d-\d\d[T ]\d/.test(name))
      report.stop(line, "invalid-event", "the first row holds a time, so it is not a header", HEADER_FIRST);
    seen.add(name);
  }
  return names;
}
