import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import fc from "fast-check";
import { loadEvents } from "../../../lib/preview/events/load";
import { readPart } from "../../../lib/preview/events/part";
import { startParts } from "../../../lib/preview/events/threads";
import { cellsOf } from "../../query/table/cells";
import { tempFolder } from "../../support/folders";

// Threads need the built command, so the parts are read here, and any file counts as large.
jest.mock("../../../lib/preview/events/threads");
jest.mock("../../../lib/preview/events/input", () => {
  const actual = jest.requireActual("../../../lib/preview/events/input");
  const openFile = async (path, name) => {
    const { size, mtimeMs } = jest.requireActual("node:fs").statSync(path);
    return { ...(await actual.openFile(path, name)), file: { path, name, modified: mtimeMs, start: 0, size } };
  };
  return { ...actual, openFile };
});

const event = (second, more = {}) => JSON.stringify({ "@timestamp": 1767225600000 + second * 1000, ...more });

function view({ table, problems }) {
  return {
    problems: problems.map(({ line, column, code }) => [line, column, code]),
    columns: table.fields().map(({ name, type }) => [name, type, cellsOf(table, name)]),
    hits: Array.from({ length: table.size }, (_, row) => table.hit(row)),
  };
}

/** Each group of lines is one part. Gives what was read, and which parts were read apart. */
async function compared(groups, fields = undefined) {
  const texts = groups.map((lines) => lines.map((line) => `${line}\n`).join(""));
  const cwd = tempFolder({ e: texts.join("") });
  let results;
  jest.mocked(startParts).mockImplementation((whole) => {
    let end = 0;
    const requests = texts.map((text) => ({ ...whole, start: end, end: (end += Buffer.byteLength(text)) }));
    results = requests.map((request, at) => (at === 0 ? Promise.resolve(undefined) : readPart(request)));
    return requests.map((request, at) => ({ ...request, result: results[at], stop() {} }));
  });
  const inParts = view(await loadEvents([{ path: "e", index: "logs" }], { cwd, fields }));
  const stdin = Readable.from([readFileSync(join(cwd, "e"))]);
  expect(inParts).toEqual(view(await loadEvents([{ path: "-", index: "logs" }], { cwd, fields, stdin })));
  return { ...inParts, apart: (await Promise.all(results)).map(Boolean) };
}

test("parts with any fields and values give the table of the whole", async () => {
  const value = fc.oneof(
    fc.constantFrom("a", "é", '"', "", null, true, 1, 1.5, [], [1, 2], ["a", "b"], { x: 1 }),
    fc.string(),
    fc.integer(),
  );
  const fields = fc.record({ a: value, b: value, c: fc.integer(), "d.e": fc.string() }, { requiredKeys: [] });
  const lines = fc.array(
    fc.tuple(fc.nat(9), fields).map(([second, more]) => event(second, more)),
    { minLength: 1 },
  );
  const wanted = fc.constantFrom(undefined, ["a", "d.*"]);
  await fc.assert(
    fc.asyncProperty(fc.array(lines, { minLength: 2, maxLength: 4 }), wanted, async (groups, names) => {
      expect((await compared(groups, names)).apart).toEqual(groups.map((_, at) => at > 0));
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("a field that few events have keeps its rows", async () => {
  const group = (name) => Array.from({ length: 3000 }, (_, n) => event(n, n % 1000 === 7 ? { [name]: n } : { n }));
  expect((await compared([group("x"), group("y"), group("x")])).apart).toEqual([false, true, true]);
});

test("a bad line has its number in the whole file", async () => {
  const { problems, apart } = await compared([
    [event(0), event(1)],
    [event(2), "", event(3)],
    [event(4), '{"a":}'],
  ]);
  expect([problems.map(([line, , code]) => [line, code]), apart]).toEqual([
    [[7, "invalid-event"]],
    [false, true, false],
  ]);
});

test("a bulk action names the index of an event in the next part", async () => {
  const { hits } = await compared([
    [event(0), '{"index":{"_index":"one"}}'],
    [event(1), '{"index":{"_index":"two"}}'],
    [event(2), event(3)],
  ]);
  expect(hits.map(({ _index }) => _index)).toEqual(["logs", "one", "two", "logs"]);
});
