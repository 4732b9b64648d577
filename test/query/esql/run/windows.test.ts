import { cellToJson } from "../../../../lib/query/esql/run/json";
import { prepareEsql } from "../../../../lib/query/esql/run/prepare";
import { buildTable } from "../../../../lib/query/table/build";
import { AWKWARD_MAPPING, awkwardEvents } from "../../../stack/awkward-events";

const MINUTE = 60_000;
const START = Date.UTC(2024, 0, 1);
const events = awkwardEvents().map((event) => ({
  ...event,
  late: START + ((event.id * 37) % 120) * MINUTE,
  v: event.id / 7,
}));
const mapping = { ...AWKWARD_MAPPING, late: "date", v: "double" };
const table = buildTable(events, { mapping });
const prepare = (on, query, options = {}) => prepareEsql(on, query, { unknownColumns: "error", warn() {}, ...options });
const windowAt = (minute) => ({ after: START + (minute - 25) * MINUTE, through: START + minute * MINUTE });

describe.each(["@timestamp", "late"])("windows on %s", (timeField) => {
  test.each([
    "KEEP id, k",
    "WHERE id % 2 == 0 | EVAL n = LENGTH(k) | KEEP id, n",
    "WHERE id % 2 == 0 | STATS COUNT(*), COUNT(k), SUM(v), AVG(id), MIN(v), MAX(@timestamp) BY b",
    "STATS SUM(i), MAX(l), VALUES(k), c = COUNT(*) WHERE id > 50 BY k2, b | WHERE c > 0",
    "WHERE id > 200 | STATS COUNT(*), MAX(id)",
    "STATS COUNT(*), SUM(id)",
    'WHERE @timestamp > NOW() - 10 minutes AND id != 7 | MV_EXPAND k | WHERE k > "a" | KEEP id, k',
    'EVAL age = DATE_DIFF("minute", @timestamp, NOW()) | WHERE b | STATS MAX(age) BY old = age > 10',
    'WHERE KQL("@timestamp > now-10m") | KEEP id',
    "WHERE @timestamp >= ?_tstart | STATS COUNT(*) BY BUCKET(@timestamp, 5, ?_tstart, ?_tend)",
    'SORT v DESC | LIMIT 4 | DISSECT t "%{a} %{z}" | MV_EXPAND i | KEEP id, a, i',
    "INLINE STATS most = MAX(id) BY b | WHERE id == most | KEEP id",
    "STATS c = COUNT(*) BY k | STATS SUM(c), COUNT(*) BY c",
  ])("give what a table of only their events gives: %s", (commands) => {
    const query = `FROM events | ${commands}`;
    const prepared = prepare(table, query, { timeField });
    for (const minute of [-5, 0, 30, 35, 40, 120, 60, 200]) {
      const window = windowAt(minute);
      const inside = events.filter((event) => {
        const time = new Date(event[timeField]).getTime();
        return time > window.after && time <= window.through;
      });
      const params = [
        { _tstart: new Date(window.after).toISOString() },
        { _tend: new Date(window.through).toISOString() },
      ];
      const alone = prepare(buildTable(inside, { mapping, timeField }), query, { params });
      expect(prepared.run({ now: window.through, window })).toEqual(alone.run({ now: window.through }));
    }
  });
});

test("events without a time are in no window", () => {
  const prepared = prepare(buildTable([{ n: 1 }, { "@timestamp": START, n: 2 }], {}), "FROM events | KEEP n");
  expect(prepared.run({ now: START, window: windowAt(0) })).toEqual([[2]]);
  expect(prepared.run({ now: START })).toEqual([[2], [1]]);
});

test("a time field that no event has is not silently quiet", () => {
  const warn = jest.fn();
  prepare(table, "FROM events | LIMIT 1", { timeField: "event.ingested", warn }).run({
    now: START,
    window: windowAt(0),
  });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('no event has a time in "event.ingested"'), "no-time"]]);
});

test("each query that shares a filter hears its warning, and only once", () => {
  for (const column of ["id", "k2"]) {
    const warn = jest.fn();
    const prepared = prepare(table, `FROM events | WHERE k == "shared" | KEEP ${column} | LIMIT 5`, { warn });
    for (const minute of [30, 60]) prepared.run({ now: START, window: windowAt(minute) });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/\[k == "shared"\].*multi-value/)]]);
  }
});

test("cells become a response's values", () => {
  expect(cellToJson([0, START], "date")).toEqual(["1970-01-01T00:00:00.000Z", "2024-01-01T00:00:00.000Z"]);
  expect(cellToJson(2n ** 60n, "long")).toBe(2n ** 60n);
});

test("thousands of rows, which take faster loops, give what counting them does", () => {
  const many = Array.from({ length: 3000 }, (_, n) => ({
    "@timestamp": START + ((n * 7) % 3000) * 1000,
    _index: n % 5 === 0 ? "other" : "wanted",
    code: n % 11 === 0 ? null : n % 4,
    n,
  }));
  const query = "FROM wanted | WHERE n % 3 != 0 | STATS COUNT(*) WHERE code > 1, MIN(n), MAX(n)";
  const prepared = prepare(buildTable(many), query);
  for (const second of [2000, 2100, 3500, 10]) {
    const window = { after: START + (second - 1900) * 1000, through: START + second * 1000 };
    const inWindow = many.filter(({ "@timestamp": time }) => time > window.after && time <= window.through);
    const kept = inWindow.filter(({ _index, n }) => _index === "wanted" && n % 3 !== 0);
    const numbers = kept.map(({ n }) => n);
    const expected = [kept.filter(({ code }) => code > 1).length, Math.min(...numbers), Math.max(...numbers)];
    expect(prepared.run({ now: window.through, window })).toEqual([expected]);
  }
});
