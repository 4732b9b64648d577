import fc from "fast-check";
import { parseExact } from "../../../lib/core/exact-json";
import { Scanner } from "../../../lib/preview/events/scanner";
import { tableOf } from "../../../lib/query/table/event-table";
import { RawEvents } from "../../../lib/query/table/raw-events";
import { contentsOf } from "../../query/table/cells";

const space = fc.constantFrom("", "", "", " ", "\t\r");
const key = fc.constantFrom(
  "a",
  "b",
  "c",
  "d",
  "a.b",
  "b.a",
  "é",
  "\\u0061",
  "",
  "1",
  "__proto__",
  "_id",
  "_index",
  "_source",
  "fields",
  "@timestamp",
);
const scalar = fc.oneof(
  fc.constantFrom(
    "null",
    "true",
    "false",
    "0",
    "-0",
    "1.0",
    "1e18",
    "-2.5E-3",
    "1e999",
    "9007199254740993",
    '"\\u00e9\\/"',
    '"2026-01-01T00:00:00Z"',
  ),
  fc.string({ unit: "binary", maxLength: 3 }).map((text) => JSON.stringify(text)),
  fc.string().map((text) => JSON.stringify(text)),
);
const { object } = fc.letrec((tie) => ({
  value: fc
    .tuple(space, fc.oneof({ maxDepth: 3 }, scalar, scalar, tie("list"), tie("object")), space)
    .map((parts) => parts.join("")),
  list: fc.array(tie("value"), { maxLength: 3 }).map((items) => `[${items}]`),
  object: fc
    .array(fc.tuple(space, key, tie("value")), { maxLength: 4 })
    .map((members) => `{${members.map(([gap, name, value]) => `${gap}"${name}"${gap}:${value}`)}}`),
}));
const damaged = fc
  .tuple(object, fc.nat(), fc.constantFrom("", ...'"\\,:{}[]0-.e\u0001'))
  .map(([text, place, char]: [string, number, string]) => {
    const at = place % text.length;
    return text.slice(0, at) + char + text.slice(at + 1);
  });

test("the scanner adds what the full parser would, or nothing", () => {
  let scanned = 0;
  const agrees = fc.property(fc.array(fc.oneof(object, damaged), { maxLength: 8 }), (lines: string[]) => {
    const events = [];
    const [quick, full] = [0, 1].map(() => new RawEvents((row) => events[row]));
    const scanner = new Scanner(quick);
    for (const line of lines) {
      // What follows an event in its buffer must never complete it.
      const bytes = Buffer.from(`${line}1"}}`);
      if (!scanner.add(bytes, 0, bytes.length - 4)) continue;
      scanned++;
      events.push(parseExact(bytes.toString("utf8", 0, bytes.length - 4)));
      full.add(events.at(-1));
    }
    expect(quick.names().sort()).toEqual(full.names().sort());
    expect(contentsOf(tableOf(quick, {}))).toEqual(contentsOf(tableOf(full, {})));
  });
  fc.assert(agrees, { seed: 1, numRuns: 2000 });
  expect(scanned).toBeGreaterThan(1000);
});

test("columns of many values, under keys in many orders, read back as they were written", () => {
  const numbers = ["0.1", "12345678901234.5", "1.000000000000001", "999999999999999", "0.30000000000000004", "-2.5"];
  const lines = Array.from({ length: 80_000 }, (_, n) => {
    const number = n % 9 === 0 ? numbers[n % numbers.length] : ((n * 7919) % 5000) / 100;
    return `{"repeats":"r${(n * n) % 3001}","k${n % 40}":1,"unique":"u${n}","number":${number}}`;
  });
  const raw = new RawEvents(() => ({}));
  const scanner = new Scanner(raw);
  expect(lines.every((line) => scanner.add(Buffer.from(line), 0, line.length))).toBe(true);
  const events = lines.map((line) => JSON.parse(line));
  for (const name of ["repeats", "unique", "number"]) {
    const column = raw.column(name);
    expect(events.filter((event, row) => column.cell(column.codeAt(row)) !== event[name])).toEqual([]);
  }
  expect(raw.column("repeats").cellCount).toBe(new Set(events.map(({ repeats }) => repeats)).size);
});
