import fc from "fast-check";
import { prepareEsql } from "../../../../lib/query/esql/run/prepare";
import { lookingAhead } from "../../../../lib/query/esql/run/ahead";
import { Pipeline } from "../../../../lib/query/esql/run/pipeline";
import { buildTable } from "../../../../lib/query/table/build";

const START = Date.UTC(2024, 0, 1);
const MAPPING = { k: "keyword", j: "integer", n: "long", d: "double" };

function prepare(table, commands) {
  const warnings = [];
  const options = { unknownColumns: "error", warn: (message) => warnings.push(message) } as const;
  return { prepared: prepareEsql(table, `FROM events | ${commands}`, options), warnings };
}

/** Each run's rows, and the warnings so far. */
function replay(table, commands, { step, length, count = 40 }) {
  const { prepared, warnings } = prepare(table, commands);
  return Array.from({ length: count }, (_, at) => {
    const through = START + at * step;
    const rows = prepared.run({ now: through, window: { after: through - length, through } });
    return { rows, warnings: [...warnings] };
  });
}

function oneByOne(work) {
  const refusal = jest.spyOn(Pipeline.prototype, "inAdvance").mockReturnValue(undefined);
  try {
    return work();
  } finally {
    refusal.mockRestore();
  }
}

const usually = (arbitrary, ...odd) => fc.oneof({ arbitrary, weight: 30 }, fc.constantFrom(null, ...odd));
const event = fc.record({
  "@timestamp": fc.integer({ min: START, max: START + 100 }),
  k: usually(fc.constantFrom("a", "b", "c", "d"), ["a", "b"]),
  j: usually(fc.integer({ min: 0, max: 3 }), 2 ** 31 - 1),
  n: usually(fc.integer({ min: -50, max: 50 }), 2 ** 53 - 1, [1, 2]),
  d: usually(
    fc.integer({ min: -999, max: 999 }).map((whole) => whole / 7),
    0,
    -0,
    1e17,
  ),
});
const scenario = fc.record({
  events: fc.array(event, { maxLength: 120, size: "max" }),
  step: fc.integer({ min: 1, max: 6 }),
  length: fc.integer({ min: 1, max: 25 }),
});

test.each([
  "STATS COUNT(*), COUNT(n), SUM(j), MIN(d), MAX(d), c = COUNT(*) WHERE d > 0 BY k",
  "STATS COUNT(*), SUM(n), MAX(n) WHERE j == 1",
  "STATS SUM(d), AVG(n), MEDIAN(d), COUNT_DISTINCT(j), VALUES(k)",
  "WHERE j != 2 | STATS s = SUM(d), p = PERCENTILE(d, 90), u = COUNT_DISTINCT(n) BY k, j | WHERE s > p OR u > 2",
  "STATS a = COUNT(*), b = MAX(j) BY k | WHERE a >= 2 AND b * 2 > a | EVAL r = a / b | SORT a | LIMIT 2",
  "STATS a = SUM(n), b = MIN(j) BY k | WHERE a / b > 1 AND a % 2 - 0.5 < b",
  "STATS v = VALUES(j) BY k | MV_EXPAND v | WHERE v > 0 | STATS groups = COUNT(*), SUM(v)",
  "STATS seen = MAX(@timestamp) BY k | WHERE seen < NOW() - 3 milliseconds",
  "STATS c = COUNT(*) BY k | EVAL at = NOW()",
  "STATS c = COUNT(*) BY k | LIMIT 1 | WHERE c > 1",
])("steady windows give the rows and warnings that they give one by one: %s", (commands) => {
  const same = fc.property(scenario, ({ events, ...windows }) => {
    const run = () => replay(buildTable(events, { mapping: MAPPING }), commands, windows);
    expect(run()).toEqual(oneByOne(run));
  });
  fc.assert(same, { seed: 1, numRuns: 25 });
});

test("steady windows are answered in advance, unless that needs the clock", () => {
  const table = buildTable(Array.from({ length: 200 }, (_, n) => ({ "@timestamp": START + n, n })));
  const answeredInAdvance = (commands) => {
    const spy = jest.spyOn(Pipeline.prototype, "inAdvance");
    replay(table, commands, { step: 2, length: 10, count: 62 });
    const counts = spy.mock.results.map(({ value }) => value?.length ?? 0);
    spy.mockRestore();
    return counts;
  };
  expect(answeredInAdvance("STATS c = COUNT(*) | WHERE c > 3")).toEqual([4, 8, 16, 32]);
  expect(answeredInAdvance("STATS c = COUNT(*) | EVAL at = NOW()")).toEqual([0, 0, 0, 0, 0]);
});

test("a window that was not foreseen never gets another's answer", () => {
  const move = fc.oneof(
    { arbitrary: fc.constant([2, 2]), weight: 10 },
    fc.tuple(fc.integer({ min: -4, max: 6 }), fc.integer({ min: -4, max: 6 })),
  );
  const own = fc.property(fc.array(move, { maxLength: 200, size: "max" }), fc.nat(9), (moves, most) => {
    const answer = lookingAhead((windows) => windows.slice(0, most).map(({ after, through }) => [[after, through]]));
    let [after, through] = [0, 10];
    for (const [start, end] of moves) {
      [after, through] = [after + start, through + end];
      expect([undefined, [[after, through]]]).toContainEqual(answer({ after, through }));
    }
  });
  fc.assert(own, { seed: 1, numRuns: 100 });
});
