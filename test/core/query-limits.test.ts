import { LIMITS } from "../../lib/core/limits";
import { cli } from "../support/cli";
import { ndjson, tempFolder } from "../support/folders";

afterEach(() => jest.restoreAllMocks());

const list = (count) => [...Array(count).keys()];
const events = list(20).map((n) => ({
  "@timestamp": 1767225600000 + n,
  k: "a",
  s: "abcdefghij",
  l: list(20),
  m: list(20),
}));
const cwd = tempFolder({ e: ndjson(events), wide: ndjson([{ ...events[0], l: list(1001), m: list(1000) }]) });

async function errorsOf(language, query, ...more) {
  const given = more.includes("--events") ? [] : ["--events", "logs=e"];
  const { json } = await cli(["query", query, "--language", language, ...given, ...more, "--format", "json"], { cwd });
  const errors = (json.problems ?? []).filter(({ severity }) => severity === "error");
  return errors.map(({ code, message }) => `${code}: ${message}`);
}

const STEP = "[any where true] ";
const WIDE = ["--events", "wide"];
const regexp = (k) => JSON.stringify({ regexp: { k } });
const row = (rest) => `ROW a = "x", n = 1 | ${rest}`;

describe.each([
  [
    "invalid-query",
    [
      ["queryLength", "kql", (n) => "k:".padEnd(n, "a"), "over 1000000 characters"],
      ["queryDepth", "kql", (n) => `${"(".repeat(n)}k:a${")".repeat(n)}`, "nested more than 250"],
      ["sequenceSteps", "eql", (n) => `sequence ${STEP.repeat(n)}`, "more than 256 steps"],
      ["eqlRuns", "eql", (n) => `sequence ${STEP} with runs=${n}`, "1 to 100"],
      ["sampleSteps", "eql", (n) => `sample by k ${STEP.repeat(n)}`, "more than 5 steps"],
      ["terms", "dsl", (n) => JSON.stringify({ terms: { l: list(n) } }), "more than 65536 values"],
      ["regexpLength", "dsl", (n) => regexp("a".repeat(n)), "over 1000 characters"],
      ["regexpLength", "lucene", (n) => `k:/${"a".repeat(n)}/`, "over 1000 characters"],
      ["regexpRepeat", "dsl", (n) => regexp(`a{${n}}`), "too complex"],
      ["dissectOrder", "esql", (n) => row(`DISSECT a "%{b} %{+b/${n}}"`), "up to 32767"],
    ],
  ],
  [
    "not-evaluated",
    [
      ["statsKeys", "esql", (n) => row(`STATS BY ${list(n).map((at) => `k${at} = n + ${at}`)}`), "more than 250 keys"],
      ["esqlArguments", "esql", (n) => row(`EVAL c = CONCAT(${Array(n).fill("a")})`), "more than 20000 arguments"],
      ["javaRegexpLength", "esql", (n) => row(`EVAL REPLACE(a, "${"b".repeat(n)}", "")`), "over 10000 characters"],
      ["dateFormatLength", "esql", (n) => row(`EVAL DATE_FORMAT("${"-".repeat(n)}", NOW())`), "over 1000 characters"],
      ["grokLength", "esql", (n) => row(`GROK a "${"b".repeat(n)}"`), "pattern is too large"],
    ],
  ],
])("%s", (code, cases) => {
  test.each(cases)("%s in %s holds exactly", async (name, language, query, said) => {
    expect(await errorsOf(language, query(LIMITS[name]))).toEqual([]);
    expect(await errorsOf(language, query(LIMITS[name] + 1))).toEqual([expect.stringMatching(`^${code}: .*${said}`)]);
  });
});

test.each([
  ["invalid-query: .*too complex", "dsl", regexp("[ab]*a[ab]{30}")],
  ["not-evaluated: .*too complex", "lucene", "/[ab]*a[ab]{30}/"],
  ["invalid-query: .*count over 100000", "esql", row('GROK a "b{100001}"')],
  ["not-evaluated: .*pattern is too large", "esql", row('GROK a "(b{1000}){1000}"')],
  ["not-evaluated: .*more than 1000 steps", "esql", row(Array(1001).fill("MV_EXPAND a").join(" | "))],
  ["not-evaluated: .*more than 500 operations", "esql", `FROM logs | EVAL ${Array(501).fill("l = ABS(l)")}`],
  ["not-evaluated: .*over 10000 characters", "eql", `any where concat(k, s) regex "${"b".repeat(10_001)}"`],
  ["not-evaluated: .*over 10000 combinations of join keys", "eql", `sequence by l, m ${STEP}${STEP}`, WIDE],
  ["not-evaluated: .*over 1000000 combinations", "eql", "any where l + m < 0", WIDE],
])("%s", async (...[said, language, query, more = []]) => {
  expect(await errorsOf(language, query, ...more)).toEqual([expect.stringMatching(`^${said}`)]);
});

// These would take long to reach, so each is lowered under a query that otherwise runs.
test.each([
  ["regexpEffort", "dsl", regexp("a{20}"), "invalid-query: .*too complex"],
  ["regexpWork", "dsl", regexp("a{21}"), "invalid-query: .*too complex"],
  ["esqlRows", "esql", "FROM logs | MV_EXPAND l", "not-evaluated: .*more than 9 rows"],
  ["esqlRows", "esql", 'ROW k = "a" | LOOKUP JOIN logs ON k', "not-evaluated: .*more than 9 rows"],
  ["encodedLength", "esql", "FROM logs | EVAL TO_BASE64(s)", "not-evaluated: .*a text to encode is over 9"],
  ["grokSteps", "esql", 'FROM logs | GROK s "(?<x>(.|b)*j)"', "not-evaluated: .*takes too long"],
  ["sequenceEvents", "eql", `sequence ${STEP}${STEP}`, "not-evaluated: .*over 9 events in all"],
  ["sampleAttempts", "eql", `sample by k ${STEP}${STEP}`, "not-evaluated: .*too many samples"],
  ["concatLength", "eql", 'any where concat(s, k) == "a"', "not-evaluated: .*concat gives over 9"],
])("%s bounds %s: %s", async (name, language, query, said) => {
  const more = query.startsWith("sample") ? ["--option", "max_samples_per_key=10"] : [];
  const lowered = jest.replaceProperty(LIMITS, name, 9);
  expect(await errorsOf(language, query, ...more)).toEqual([expect.stringMatching(`^${said}`)]);
  lowered.restore();
  expect(await errorsOf(language, query, ...more)).toEqual([]);
});

test.each([
  ["1000000 values", `EVAL ${Array(20).fill("n = MV_APPEND(n, n)")}`],
  ["16000000 characters", `EVAL ${Array(25).fill('a = MV_ZIP(a, a, "")')}`],
])("a cell that keeps doubling stops at %s", async (said, doubling) => {
  expect(await errorsOf("esql", row(doubling))).toEqual([expect.stringMatching(`^not-evaluated: .*over ${said}`)]);
});
