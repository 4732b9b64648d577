import { utimesSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { LIMITS } from "../../../lib/core/limits";
import { loadEvents } from "../../../lib/preview/events/load";
import { readMapping } from "../../../lib/preview/events/read-mapping";
import { parseEventSource } from "../../../lib/preview/events/source";
import { cellsOf } from "../../query/table/cells";
import { tempFolder } from "../../support/folders";

const load = (content, options = {}, path = "events") =>
  loadEvents([{ path }], { cwd: tempFolder({ [path]: content }), ...options });
const places = (problems) => problems.map(({ line, code }) => (line ? `${line} ${code}` : code));

const A = '{"@timestamp":"2026-01-01T01:00:01+01:00","who":"é, \\"x\\"","n":9007199254740993}';
const B = '{"@timestamp":1767225600,"who":"b","n":1}';
const LINES = `${A}\n${B}\n`;
const hit = (source) => `{"_index":"logs","_score":1,"_source":${source}}`;
const CSV = '@timestamp,who,n\n2026-01-01T00:00:01Z,"é, ""x""",9007199254740993\n1767225600000,b,1\n';

test.each(
  Object.entries({
    NDJSON: LINES,
    "byte order marks, CRLF and blank lines": `\uFEFF\r\n${A}\r\n \r\n\uFEFF${B}`,
    "UTF-16": Buffer.from(`\uFEFF${LINES}`, "utf16le"),
    "gzip of UTF-16BE": gzipSync(Buffer.from(LINES, "utf16le").swap16()),
    "a bulk request": `{"index":{"_id":1}}\n${A}\n{"create":{}}\n${B}\n`,
    "an array": `[${A},${B}]`,
    "pretty-printed objects": LINES.replaceAll(',"', ',\n  "'),
    hits: `${hit(A)}\n${hit(B)}`,
    "a search response": `{"took":1,"hits":{"hits":[${hit(A)},{"_id":"1","fields":{"@timestamp":[1767225600],"who":["b"],"who.keyword":["b"],"n":[1]}}]}}`,
    CSV,
    "CSV below a title": `Monday's events\n\n${CSV}`,
    "CSV with spaces": CSV.replace(",b,", " , b , "),
    "CSV with semicolons": `sep=;\r\n${CSV.replace(/,(?! )/g, ";")};;\n`,
  }),
)("reads %s", async (_, content) => {
  const { table, problems } = await load(content);
  expect(problems).toEqual([]);
  expect(table.fields().map(({ name }) => [name, cellsOf(table, name)])).toEqual([
    ["@timestamp", [1767225600000, 1767225601000]],
    ["n", [1, 9007199254740993n]],
    ["who", ["b", 'é, "x"']],
  ]);
  expect(table.hit(1)._source.n).toBe(9007199254740993n);
});

test.each([
  ["lines", (items) => items.join("\n")],
  ["a list", (items) => `[${items}]`],
])("reads %s from standard input, wherever its chunks end", async (_, write) => {
  const bytes = Buffer.from(write(Array(1500).fill(A)));
  const stdin = Readable.from(
    Array.from({ length: Math.ceil(bytes.length / 37) }, (_, at) => bytes.subarray(at * 37, at * 37 + 37)),
  );
  const { table, problems } = await loadEvents([{ path: "-", index: "in" }], { cwd: ".", stdin });
  expect([problems, table.size, new Set(cellsOf(table, "who")).size]).toEqual([[], 1500, 1]);
  expect(table.hit(1499)).toMatchObject({ _index: "in", _source: { who: 'é, "x"' } });
});

test("reads Discover's export", async () => {
  const { table, problems } = await load(
    '"@timestamp",_id,"event.type",bytes,ratio,zip\n"Jan 1, 2026 @ 00:00:00.000",7,"start, end","1,024",1.50,007\n"Jan 2, 2026 @ 00:00:00.000",8,-,\'-,2,1\n',
  );
  expect(places(problems)).toEqual(["2 no-time-zone"]);
  expect(["@timestamp", "_id", "event.type", "bytes", "ratio", "zip"].map((name) => cellsOf(table, name))).toEqual([
    [1767225600000, 1767312000000],
    ["7", "8"],
    [["start", "end"], null],
    [1024, null],
    [1.5, 2],
    ["007", "1"],
  ]);
});

test.each([
  ["bad lines", `{"a":\n${A}\n\n[1]\n${A}x\n`, ["1 invalid-event", "4 invalid-event", "5 invalid-event"]],
  ["a first line that is cut short", `{"a":"b\n${A}`, ["1 invalid-event"]],
  ["a bad item", `[\n${A},\n{\n"a":tru}]`, ["4 invalid-event"]],
  ["a list that is cut short", `[\n${A},\n`, ["3 invalid-event"]],
  ["Latin-1", Buffer.from(`${B}\n${A}`, "latin1"), ["2 invalid-encoding"]],
  ["a bulk action alone", `${A}\n{"index":{}}`, ["2 invalid-event"]],
  ["a short row", 'a,b\n"1\n2",3\n\n4\n', ["5 invalid-event"]],
  ["a decimal comma", "a;b\n1,5;x\n", ["2 ambiguous-number"]],
  ["each column of local numbers", "a;b\n1,5;1.200\n2,5;7\n", ["2 ambiguous-number", "2 ambiguous-number"]],
  ["a thousands point in a whole number", "a,process.pid\n1.250,7\n1.5,1.200\n", ["3 ambiguous-number"]],
  ["text among numbers", "a,b,user.id\n1.50,x,1\nn/a,y,root\n7,3,2\n", ["3 mixed-column"]],
  ["ECS names in capitals", "@TIMESTAMP,Host.Name,Message\n2026-01-01,a,b\n", ["1 field-case"]],
  ["a Markdown fence", `\n\`\`\`json\n[\n${A}\n]\n\`\`\`\n`, ["2 invalid-event"]],
  ["a comment before a list", `// Monday\n[\n${A},\n${B}\n]\n`, ["1 invalid-event"]],
  ["Latin-1 inside a response", Buffer.from(`{"hits":\n{"hits":[\n${hit(A)}]}}`, "latin1"), ["3 invalid-encoding"]],
  ["an open quote", 'a,b\n1,2\n"3,4\n', ["3 invalid-event"]],
  ["a damaged gzip file", gzipSync(LINES).subarray(0, 40), ["unreadable"]],
  ["part of a search", `{"hits":{"total":{"value":9},"hits":[${hit(A)}]}}`, ["1 partial-events"]],
  ["an empty file", "", ["1 no-events"]],
  ["deep nesting", `${A}\n${'{"a":'.repeat(50_000)}1${"}".repeat(50_000)}`, ["2 too-deep"]],
  ["a long line", `${A}\n{"a":"${"x".repeat(LIMITS.eventBytes)}"}`, ["2 too-large"]],
  [
    "too many fields",
    `{${Array.from({ length: LIMITS.eventFields + 1 }, (_, n) => `"f${n}":1`)}}`,
    ["1 too-many-fields"],
  ],
])("reports %s", async (_, content, expected) => expect(places((await load(content)).problems)).toEqual(expected));

test("a rule file in place of events is one error", async () => {
  const { problems } = await load("kind: alert\nid: a\nmetadata: {}\n", {}, "rule.yaml");
  expect(problems).toMatchObject([{ code: "invalid-event", message: "events cannot be read from YAML" }]);
});

test.each([
  ["m.yaml", "a: ip\nb: colour\n", 2, 4],
  ["m.json", '{"logs": {"mappings": {"properties": {\n"a": {"properties": {\n"b": {"type": "colour"}}}}}}}', 3, 15],
])("an unknown type in %s has its place", (file, text, line, column) => {
  expect(() => readMapping(file, tempFolder({ [file]: text }))).toThrow(
    expect.objectContaining({ problems: [expect.objectContaining({ file, line, column })] }),
  );
});

test("shows twenty bad lines, and counts the rest", async () => {
  const { table, problems } = await load(`${"{x}\n".repeat(25)}${A}`);
  expect([table.size, problems.length, problems[20].message]).toEqual([1, 21, "5 more lines of events cannot be read"]);
  expect(problems[0]).toMatchObject({ file: "events", line: 1, column: 2 });
});

test("warns when only some events have a time", async () => {
  const { problems } = await load(`${LINES}{"who":"c"}`);
  expect(problems).toMatchObject([{ code: "untimed-events", message: expect.stringContaining("1 of the 3") }]);
});

test("reports a missing file and a folder", async () => {
  const { problems } = await loadEvents([{ path: "none" }, { path: "." }], { cwd: tempFolder() });
  expect(problems.map(({ code }) => code)).toEqual(["not-found", "unreadable"]);
});

test("a field that was not asked for is skipped, but can still be read", async () => {
  const { table } = await load(LINES, { fields: ["who.text"] });
  expect(table.fields().map(({ name }) => name)).toEqual(["@timestamp", "who"]);
  expect(cellsOf(table, "n")).toEqual([1, 9007199254740993n]);
});

test("hits of a large file are read from it again, unless it has changed", async () => {
  const cwd = tempFolder({ events: `\uFEFF${`{"pad":"${"x".repeat(1e6)}"}\n`.repeat(34)}${B}` });
  const { table } = await loadEvents([{ path: "events" }], { cwd, fields: [] });
  expect([table.hit(0)._source, table.hit(2)._source.pad]).toEqual([JSON.parse(B), "x".repeat(1e6)]);
  utimesSync(join(cwd, "events"), 1, 1);
  expect(() => table.hit(0)).toThrow("events changed while it was in use");
});

test.each([
  ["a.ndjson", { path: "a.ndjson" }],
  ["logs-a=-", { path: "-", index: "logs-a" }],
  ["./day=1/a", { path: "./day=1/a" }],
])("%s is a source", (text, source) => expect(parseEventSource(text)).toEqual(source));

test("reads a mapping from JSON or YAML", () => {
  const cwd = tempFolder({ "m.json": '{"a":"ip"}', "m.yaml": "a: ip\n", "bad.yaml": "a: address\n", "none.yaml": "" });
  expect([readMapping("m.json", cwd), readMapping("m.yaml", cwd)]).toEqual([{ a: "ip" }, { a: "ip" }]);
  expect(() => readMapping("bad.yaml", cwd)).toThrow("unknown type");
  expect(() => readMapping("none.yaml", cwd)).toThrow("does not hold one mapping");
});
