import { constants } from "node:buffer";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { totalmem } from "node:os";
import { join } from "node:path";
import { needCopy, needMemory, needWholeText, OutOfMemory } from "../../lib/core/memory";
import { diff } from "../../lib/reconcile/diff";
import { fieldRows } from "../../lib/report/diff/fields";
import { joinLines } from "../../lib/report/style";
import { cli } from "../support/cli";
import { ndjson, tempFolder } from "../support/folders";

afterEach(() => jest.restoreAllMocks());

const MIB = 2 ** 20;
const PURPOSE = { what: "it", fix: "do less" };
const MACHINE = Math.min(process.constrainedMemory() || Infinity, totalmem());
const list = (count) => [...Array(count).keys()];

/** Makes the machine look so full that no one step may take more than `bytes`. With 0, any look at memory refuses. */
function leave(bytes) {
  const rss = jest.spyOn(process.memoryUsage, "rss").mockReturnValue(MACHINE / 2);
  // Starts the count towards the next look afresh.
  needMemory(2 * MIB, PURPOSE);
  rss.mockReturnValue(0.85 * MACHINE - bytes);
}

const refusal = (what) => [{ code: "out-of-memory", message: expect.stringMatching(`^${what} would not fit`) }];
const run = async (cwd, ...args) => (await cli([...args, "--format", "json"], { cwd })).json;
const projectOf = (files) => tempFolder({ "alertform.yaml": "project: p", ...files });
const template = (_meta) => JSON.stringify({ kind: "component_template", id: "c", template: {}, _meta });

test("a value is walked only when memory is no longer plentiful", () => {
  const read = jest.fn();
  const value = Object.defineProperty({}, "a", { get: read, enumerable: true });
  jest.isolateModules(() => {
    jest
      .spyOn(jest.requireActual("node:v8"), "getHeapStatistics")
      .mockReturnValue({ heap_size_limit: 4096 * MIB, used_heap_size: 0 });
    jest.spyOn(jest.requireActual("node:os"), "totalmem").mockReturnValue(8192 * MIB);
    jest.spyOn(process, "constrainedMemory").mockReturnValue(0);
    jest.replaceProperty(process, "env", {});
    jest.replaceProperty(process, "execArgv", []);
    const fresh = jest.requireActual("../../lib/core/memory");
    const walksAt = (used) => {
      jest.spyOn(process.memoryUsage, "rss").mockReturnValue(used * MIB);
      fresh.needMemory(2 * MIB, PURPOSE);
      fresh.needCopy(value, PURPOSE);
      return read.mock.calls.length;
    };
    expect([walksAt(100), walksAt(4096)]).toEqual([0, 1]);
  });
});

test("a copy counts a shared part each time that it occurs", () => {
  const part = list(1000);
  leave(4 * MIB);
  needCopy(Array(50).fill(part), PURPOSE);
  expect(() => needCopy(Array(100).fill(part), PURPOSE)).toThrow(OutOfMemory);
});

test("no amount of memory is offered for a text longer than Node can hold", () => {
  const problems = [expect.objectContaining({ message: expect.stringMatching(/longest text/), fix: "do less" })];
  expect(() => needWholeText(constants.MAX_STRING_LENGTH + 1, PURPOSE)).toThrow(expect.objectContaining({ problems }));
});

test.each([
  ["comparing", "the plan", () => diff({}, Object.fromEntries(list(20_000).map((n) => [n, n])))],
  ["many values", "the report", () => fieldRows({ path: ["a"], before: null, after: list(20_000) })],
  ["many lines", "the report", () => fieldRows({ path: ["a"], before: "a\n".repeat(20_000), after: "b" })],
  ["joining", "the report", () => joinLines(Array(2000).fill("x".repeat(1000)))],
])("%s: %s is refused", (_, what, work) => {
  leave(0);
  expect(work).toThrow(`${what} would not fit`);
});

test("a list whose file fits is refused before it is copied", async () => {
  const values = { kind: "value_list", id: "l", name: "l", description: "l", type: "keyword", values_file: "v.txt" };
  const cwd = projectOf({ "r.yaml": values, "v.txt": list(100_000).join("\n") });
  leave(5 * MIB);
  expect((await run(cwd, "validate")).problems).toMatchObject(refusal("the project's resources"));
});

test("a plan that fits, but not as one text, is neither saved nor read", async () => {
  const cwd = projectOf({ "r.json": template({ a: "x".repeat(MIB) }) });
  await run(cwd, "plan", "--out", "first");
  leave(7 * MIB);
  expect((await run(cwd, "plan")).summary.create).toBe(1);
  expect((await run(cwd, "plan", "--out", "second")).problems).toMatchObject(refusal("the plan"));
  expect(existsSync(join(cwd, "second"))).toBe(false);
  expect((await run(cwd, "apply", "--plan", "first")).problems).toMatchObject(refusal("the plan"));
});

test("a large object of a local target is not taken for a damaged one", async () => {
  const cwd = projectOf({ "r.json": template({}) });
  await run(cwd, "apply", "--auto-approve");
  const stored = readdirSync(cwd, { recursive: true, encoding: "utf8" }).find((name) => /component.*json$/.test(name));
  writeFileSync(join(cwd, stored), template({ a: list(200_000) }));
  leave(0);
  expect((await run(cwd, "plan")).problems).toMatchObject(refusal("the local target's objects"));
});

test("LOOKUP JOIN counts the keys of its index", async () => {
  const cwd = projectOf({ e: ndjson(list(9000).map((k) => ({ "@timestamp": 1767225600000, k }))) });
  const query = (text) => run(cwd, "query", text, "--events", "hosts=e");
  const joined = `ROW k = 1 | LOOKUP JOIN hosts ON k${" | LOOKUP JOIN hosts ON k".repeat(2)} | KEEP k`;
  expect((await query(joined)).values).toEqual([[1]]);
  leave(0);
  expect((await query("FROM hosts | WHERE k == 1 | KEEP k")).values).toEqual([[1]]);
  expect((await query(joined)).problems).toMatchObject(refusal("what a query computes"));
});
