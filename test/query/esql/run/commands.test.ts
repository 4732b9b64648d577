import { NotEvaluated, QueryError } from "../../../../lib/query/errors";
import { esql } from "../../../../lib/query/esql";
import { prepareEsql } from "../../../../lib/query/esql/run/prepare";
import { buildTable } from "../../../../lib/query/table/build";

const table = buildTable(
  [
    { _index: "logs", _source: { host: { name: "a" }, n: 1, tags: ["y", "x", "y"], message: "disk is full" } },
    { _index: "logs", _source: { host: { name: "a" }, n: 5, tags: "x" } },
    { _index: "logs", _source: { n: 3 } },
    { _index: "owners", _source: { host: { name: "a" }, team: 7 } },
  ],
  {},
);

function run(query, options = {}, warn = (_) => {}) {
  return esql.run(table, query, { options, now: 0, warn });
}

function thrownBy(query, options = {}) {
  try {
    return run(query, options);
  } catch (thrown) {
    return thrown;
  }
}

test.each([
  ["KEEP tags", ["tags"], [[["x", "y"]], ["x"], [null]]],
  ["WHERE n == 1 | KEEP n, user.name", ["n", "user.name"], [[1, null]]],
  ["WHERE n == 1 | KEEP n, user.* | EVAL u = user.name", ["n", "u"], [[1, null]]],
  [
    "STATS s = SUM(n) BY tags",
    ["s", "tags"],
    [
      [6, "x"],
      [1, "y"],
      [3, null],
    ],
  ],
  ["STATS m = MAX(n) BY n = n % 2", ["m", "n"], [[1, 1]]],
  [
    "KEEP host.name, n | INLINE STATS s = SUM(n) BY host.name",
    ["n", "s", "host.name"],
    [
      [1, 6, "a"],
      [5, 6, "a"],
      [3, 3, null],
    ],
  ],
  ["INLINE STATS s = SUM(n) BY tags | KEEP s", ["s"], [[[6, 1]], [6], [3]]],
  ["KEEP n | INLINE STATS n = COUNT(*) WHERE n > 1", ["n"], [[2], [2], [2]]],
  ["SORT tags DESC NULLS LAST | KEEP n", ["n"], [[1], [5], [3]]],
  [
    "LOOKUP JOIN owners ON host.name | KEEP n, team",
    ["n", "team"],
    [
      [1, 7],
      [5, 7],
      [3, null],
    ],
  ],
  ['SORT n DESC | WHERE message : "FULL" OR KQL("n > 4") | KEEP n', ["n"], [[5], [1]]],
  ["EVAL `__proto__` = n | STATS constructor = MAX(`__proto__`)", ["constructor"], [[5]]],
])("FROM logs | %s", (commands, names, values) => {
  const answer = run(`FROM logs | ${commands}`);
  expect([answer.columns.map(({ name }) => name), answer.values]).toEqual([names, values]);
});

test.each(
  [
    ["FROM logs | KEEP mesage", QueryError, "mesage", 'did you mean "message"?'],
    ["FROM logs | KEEP team", QueryError, "team"],
    ["FROM logs | KEEP nothing.*", QueryError, "nothing.*"],
    ["FROM logs | DROP user.name | SORT user.name", QueryError, "user.name"],
    ["FROM logs | STATS COUNT(*) | KEEP user.name", QueryError, "user.name"],
    ["FROM logs | KEEP _id", QueryError, "_id"],
    ["FROM nowhere", QueryError, "FROM nowhere"],
    ["FROM logs | EVAL x = LENGHT(tags)", QueryError, "LENGHT(tags)", "did you mean LENGTH?"],
    ["FROM logs | EVAL x = ?_tend", QueryError, "?_tend"],
    ['FROM logs | WHERE KQL("n : (")', QueryError, 'KQL("n : (")'],
    ["FROM logs | EVAL x = YET_TO_BE_INVENTED(n)", NotEvaluated, "YET_TO_BE_INVENTED(n)"],
    ["FROM logs | LOOKUP JOIN absent ON n", NotEvaluated, "absent"],
    ["FROM logs METADATA _score | SORT _score", NotEvaluated, "_score"],
  ].map(([query, kind, text, fix]) => ({ query: query as string, kind, text, fix })),
)("$query is refused", ({ query, kind, text, fix }) => {
  const thrown = thrownBy(query);
  expect(thrown).toBeInstanceOf(kind);
  expect(query.slice(thrown.span.start, thrown.span.end)).toBe(text);
  if (fix) expect(thrown.fix).toBe(fix);
});

test("an option that is not understood is not ignored", () => {
  expect(thrownBy("FROM logs", { columnar: true })).toBeInstanceOf(NotEvaluated);
});

test("unknown columns can be null, but one that the query dropped is still an error", () => {
  const prepare = (query) => prepareEsql(table, query, { unknownColumns: "null", warn() {} });
  expect(prepare("FROM logs | STATS COUNT(absent) BY missing").run({ now: 0 })).toEqual([[0, null]]);
  expect(() => prepare("FROM logs | KEEP n | WHERE absent > 1")).toThrow(QueryError);
});

describe("size", () => {
  const hundred = `[${Array.from({ length: 110 }, (_, at) => at)}]`;
  const square = `ROW a = ${hundred}, b = a | MV_EXPAND a | MV_EXPAND b`;

  test.each([
    ["", 1000, 1],
    ["| LIMIT 2000", 2000, 0],
    ["| LIMIT 20000", 10_000, 0],
  ])("of the answer with '%s'", (limit, rows, warnings) => {
    const warn = jest.fn();
    expect(run(`${square} ${limit}`, {}, warn).values).toHaveLength(rows);
    expect(warn).toHaveBeenCalledTimes(warnings);
  });

  test.each([
    ["rows", `ROW a = [${Array.from({ length: 5000 }, (_, at) => at)}], b = a | MV_EXPAND a | MV_EXPAND b`],
    ["a chain of columns", `FROM logs | EVAL ${Array(5000).fill("n = n + 1")}`],
    ["a chain of commands", `FROM logs ${"| MV_EXPAND n".repeat(5000)}`],
  ])("of %s is capped", (_, query) => {
    expect([NotEvaluated, QueryError]).toContain(thrownBy(query).constructor);
  });

  test.each([
    ["columns that double", `FROM logs | EVAL ${Array(490).fill("n = GREATEST(n, n)")} | STATS MAX(n)`],
    ["conditions", `FROM logs | WHERE ${Array(5000).fill("n > 0").join(" AND ")} | STATS MAX(n)`],
    ["steps", `FROM logs ${"| SORT n".repeat(450)} | STATS MAX(n)`],
  ])("of %s is no trouble", (_, query) => {
    expect(run(query).values).toEqual([[5]]);
  });
});
