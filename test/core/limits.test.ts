import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { LIMITS } from "../../lib/core/limits";
import { needMemory } from "../../lib/core/memory";
import { cli } from "../support/cli";
import { tempFolder } from "../support/folders";

afterEach(() => jest.restoreAllMocks());

const MIB = 2 ** 20;
const event = (n, more = {}) => JSON.stringify({ "@timestamp": 1767225600000 + n * 1000, id: `u${n}`, ...more });
const events = (count, more = {}) => Array.from({ length: count }, (_, n) => event(n, more)).join("\n");
const rule = (id, base, field) => ({
  kind: "alert",
  id,
  metadata: { name: id },
  schedule: { every: "1m", lookback: "1m" },
  evaluation: { query: { base } },
  grouping: { fields: [field] },
});
const BY_ID = rule("by-id", "FROM * | STATS c = COUNT(*) BY id | LIMIT 10000", "id");
const PREVIEW = ["preview", "--events", "events/e"];

async function errorsOf(args, files) {
  const cwd = tempFolder({ "alertform.yaml": "project: p", ...files });
  const { code, json } = await cli([...args, "--format", "json"], { cwd });
  const errors = json.problems.filter(({ severity }) => severity === "error");
  expect(code).toBe(errors.length > 0 ? 1 : 0);
  return errors.map(({ code, message, fix }) => `${code}: ${message}; ${fix}`);
}

test("docs/limits.md states every limit, in the order of the code", () => {
  const rows = readFileSync(join(__dirname, "../../docs/limits.md"), "utf8").match(/^\|.*/gm) ?? [];
  const stated = rows
    .flatMap((row) => [...(row.split(" | ")[1] ?? "").matchAll(/(\d[\d,]*)( MiB)?/g)])
    .map(([, digits = "", mib]) => Number(digits.replaceAll(",", "")) * (mib ? MIB : 1));
  const names = Object.keys(LIMITS);
  expect(stated.map((figure, at) => [names[at], figure])).toEqual(Object.entries(LIMITS));
});

test.each([
  ["allEventBytes", MIB, "1 MiB"],
  ["events", 100_000, "100,000"],
] as const)("events past %s are refused once, with a pointer to --live", async (name, most, said) => {
  jest.replaceProperty(LIMITS, name, most as never);
  const bomb = Buffer.concat(Array(20).fill(gzipSync(`${event(0)}\n`.repeat(25_000))));
  expect(
    await errorsOf([...PREVIEW, "--events", "events/f"], { "r.yaml": BY_ID, "events/e": bomb, "events/f": bomb }),
  ).toEqual([expect.stringMatching(`^too-many-events: with events/e, the events are over ${said}; .*--live`)]);
});

test("a plain file past the limit is refused by its size, before its lines are read", async () => {
  const cwd = tempFolder({ "r.yaml": BY_ID, "events/e": `${event(0)}\n`.repeat(5000) });
  truncateSync(join(cwd, "events/e"), 40 * MIB);
  jest.replaceProperty(LIMITS, "allEventBytes", (39 * MIB) as never);
  // Read, its tail would be refused as one overlong line.
  const { json } = await cli([...PREVIEW, "--format", "json"], { cwd });
  expect(json.problems.map(({ code }) => code)).toEqual(["too-many-events"]);
});

test("a gzip file past the limit is refused by the size of its text, before its lines are read", async () => {
  jest.replaceProperty(LIMITS, "allEventBytes", MIB as never);
  const files = { "r.yaml": BY_ID, "events/e": gzipSync(`${event(0)}\n{"bad"}\n${events(100_000)}`) };
  expect(await errorsOf(PREVIEW, files)).toEqual([expect.stringMatching(/^too-many-events: .*over 1 MiB/)]);
});

test("lines that are no events count too", async () => {
  jest.replaceProperty(LIMITS, "events", 1000 as never);
  expect(await errorsOf(PREVIEW, { "r.yaml": BY_ID, "events/e": event(0) + "\n".repeat(3000) })).toEqual([
    expect.stringMatching(/^too-many-events: the file has too many lines/),
  ]);
});

test("too many series blames the rule with most, and a series counts once however often it breaches", async () => {
  jest.replaceProperty(LIMITS, "previewSeries", 100 as never);
  const steady = rule("steady", "FROM * | STATS c = COUNT(*) BY host", "host");
  const files = { "r.yaml": [BY_ID, steady], "events/e": events(9000, { host: "a" }) };
  expect(await errorsOf([...PREVIEW, "--rule", "steady"], files)).toEqual([]);
  expect(await errorsOf(PREVIEW, files)).toEqual([
    expect.stringMatching(/^too-many-series: .* more than 100 series, 121 of them in rule.by-id; .*grouped by an id/),
  ]);
});

test.each([
  ["r.yaml", "validate", "text"],
  ["r.test.yaml", "test", "text"],
  ["alertform.yaml", "validate", "text"],
  ["r.yaml", "validate", "key"],
])("aliases in %s for %s cannot multiply a long %s", async (file, command, part) => {
  const long = "x".repeat(100_000);
  const text = `a: &a ${part === "key" ? `{? ${long} : 1}` : long}\nb: &b [${Array(30).fill("*a")}]\nc: [${Array(30).fill("*b")}]`;
  expect(await errorsOf([command], { [file]: text })).toEqual([expect.stringMatching(/^too-large: aliases repeat/)]);
});

test.each([
  ["r.json", "fileBytes", ["validate"]],
  ["r.toml", "fileBytes", ["validate"]],
  ["saved", "planBytes", ["apply", "--plan", "saved"]],
])("%s past %s is refused unread", async (file, name, args) => {
  const cwd = tempFolder({ "alertform.yaml": "project: p", [file]: "" });
  truncateSync(join(cwd, file), LIMITS[name] + 1);
  expect((await cli([...args, "--format", "json"], { cwd })).json.problems).toMatchObject([
    { code: "too-large", file },
  ]);
});

const testing = (more) => ({
  "r.yaml": BY_ID,
  "r.test.yaml": {
    rules: ["by-id"],
    tests: [{ name: "t", events: [], expect: [{ at: "1m", alerts: "none" }], ...more }],
  },
});

test.each([
  ["usage: .*from 1 to 100", ["apply", "--concurrency", "101"], {}],
  ["usage: .*from 1 to 512", ["capacity", "--nodes", "513"], { "r.yaml": BY_ID }],
  ["invalid-value: .*at is not a time", ["test"], testing({ expect: [{ at: "36501d", alerts: "none" }] })],
])("%s", async (said, args, files) => {
  expect(await errorsOf(args, files)).toEqual([expect.stringMatching(`^${said}`)]);
});

test("a rule test that writes too many events fails", async () => {
  const files = testing({ events: [{ at: "1m", fields: { id: 1 }, count: LIMITS.testEvents + 1 }] });
  const { code, stdout } = await cli(["test"], { cwd: tempFolder({ "alertform.yaml": "project: p", ...files }) });
  expect([code, stdout]).toEqual([1, expect.stringMatching(/over 1,000,000 events \[too-large\]/)]);
});

const DETECTION = { kind: "detection_rule", rule_id: "d", name: "d", description: "d", risk_score: 1, severity: "low" };
const THRESHOLD = {
  ...DETECTION,
  type: "threshold",
  query: "id:*",
  index: ["*"],
  threshold: { field: ["l"], value: 1 },
};

// These would take long to reach, so each is lowered under a job that otherwise runs.
test.each([
  ["planBytes", "too-large: the saved plan would be over", ["plan", "--out", "saved"], {}],
  [
    "aliasedValues",
    "too-large: ",
    ["validate"],
    { "r.yaml": `kind: component_template\nid: c\ntemplate: {}\n_meta: {a: &a [1, 2, 3], b: [*a, *a, *a, *a]}` },
  ],
  ["responseBytes", "too-large: ", PREVIEW, { "events/e": `{\n"hits": {"hits": [{"_source": ${event(0)}}]}}` }],
  ["previewEvents", "too-many-results: .*rule.by-id", PREVIEW, { "events/e": events(200) }],
])("past %s: %s", async (name, said, args, files) => {
  expect(await errorsOf(args, { "r.yaml": BY_ID, ...files })).toEqual([]);
  jest.replaceProperty(LIMITS, name, 9);
  expect(await errorsOf(args, { "r.yaml": BY_ID, ...files })).toEqual([expect.stringMatching(`^${said}`)]);
});

test("a rule whose lists make too many combinations is not evaluated", async () => {
  jest.replaceProperty(LIMITS, "groupCombinations", 9 as never);
  const cwd = tempFolder({ "r.yaml": THRESHOLD, "events/e": events(400, { l: [1, 2, 3] }) });
  const { stdout, stderr } = await cli(PREVIEW, { cwd });
  expect(stdout + stderr).toMatch(/not evaluated: the lists in the events make over 9 combinations/);
});

describe("with memory full", () => {
  beforeEach(() => {
    // Starts the count towards the next look afresh.
    needMemory(2 * MIB, { what: "", fix: "" });
    jest.spyOn(process.memoryUsage, "rss").mockReturnValue(Infinity);
  });

  const list = (count) => [...Array(count).keys()];
  const ruleOver = (base, l = [1]) => ({ "r.yaml": rule("r", base, "id"), "events/e": events(100, { l }) });
  const detecting = (more) => ({
    "r.yaml": { ...DETECTION, query: "id:*", index: ["*"], from: "now-24h", ...more },
    "events/e": events(9000),
  });
  const series = { field: "id", series: "1 every 1s for 1d" };
  const tests = { rules: ["by-id"], tests: [{ name: "t", events: [series], expect: [{ at: "1m", alerts: "none" }] }] };

  test.each([
    ["a large file", ["validate"], { "r.yaml": `# ${"x".repeat(MIB)}` }, "r.yaml, with"],
    ["many documents", ["validate"], { "r.yaml": "a: 1\n---\n".repeat(5000) }, "r.yaml, with"],
    ["unusual YAML", ["validate"], { "r.yaml": `a: &a [${list(20_000)}]` }, "r.yaml, with"],
    ["JSON", ["validate"], { "r.json": `{"a":[${list(30_000)}]}` }, "r.json, with"],
    ["events", PREVIEW, { "r.yaml": BY_ID, "events/e": events(60_000) }, "the events .*--live"],
    ["long texts", PREVIEW, ruleOver("FROM * | EVAL a = REPEAT(id, 100000)"), "what a query computes"],
    [
      "groups",
      PREVIEW,
      ruleOver("FROM * | EVAL a = MV_SORT(l) | STATS COUNT(*) BY id, a, l", list(70)),
      "what a query computes",
    ],
    [
      "sequences",
      ["query", "--language=eql", "sequence by id [any where true] [any where true]", "--events", "events/e"],
      { "events/e": events(9000) },
      "what a query computes",
    ],
    [
      "a threshold",
      [...PREVIEW, "--now"],
      detecting({ type: "threshold", threshold: { field: ["id"], value: 1 } }),
      "what a query",
    ],
    [
      "new terms",
      [...PREVIEW, "--now"],
      detecting({ type: "new_terms", new_terms_fields: ["id"], history_window_start: "now-7d" }),
      "what a query",
    ],
    [
      "suppression",
      [...PREVIEW, "--now"],
      detecting({ type: "query", alert_suppression: { group_by: ["id"] } }),
      "what a query",
    ],
    ["rule events", PREVIEW, { "r.yaml": BY_ID, "events/e": events(4000) }, "the rules' events"],
  ])("%s: the command ends, and no rule is blamed", async (_, args, files, what) => {
    expect(await errorsOf(args, files)).toEqual([expect.stringMatching(`^out-of-memory: ${what}.*more memory$`)]);
  });

  test("a rule test fails", async () => {
    const cwd = tempFolder({ "alertform.yaml": "project: p", "r.yaml": BY_ID, "r.test.yaml": tests });
    const { code, stdout } = await cli(["test"], { cwd });
    expect([code, stdout]).toEqual([1, expect.stringMatching(/the test's events would not fit .*\[out-of-memory\]/)]);
  });
});
