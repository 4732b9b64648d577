import fc from "fast-check";
import { buildTable } from "../../../lib/query/table/build";
import { ecsType, isEcsField } from "../../../lib/query/table/ecs";
import { parseDate } from "../../../lib/query/values/dates";
import { cellsOf } from "./cells";

const column = (values, definition = undefined) =>
  buildTable(
    values.map((f) => ({ f })),
    { mapping: definition && { f: definition } },
  );
const names = (fields) => fields.map(({ name }) => name);

test.each([
  [
    "long",
    ["12", 1.9, "-1.9", "1e3", "9223372036854775807", "", [1, null, "2"]],
    [12, 1, -1, 1000, 2n ** 63n - 1n, null, [1, 2]],
  ],
  ["unsigned_long", [2n ** 64n - 1n], [2n ** 64n - 1n]],
  ["float", [0.1, "2"], [0.10000000149011612, 2]],
  ["half_float", [2.03, 65504, 0], [2.029296875, 65504, 0]],
  [{ type: "scaled_float", scaling_factor: 10 }, [1.26], [1.3]],
  ["boolean", ["true", false, ""], [true, false, false]],
  ["keyword", [1, true, ["b", "a", "b"], [], [[null, "x"]]], ["1", "true", ["b", "a", "b"], null, "x"]],
  [
    { type: "keyword", ignore_above: 3, null_value: "NIL", normalizer: "lowercase" },
    ["ABC", "abcd", null, undefined, []],
    ["abc", null, "nil", null, null],
  ],
  [{ type: "constant_keyword", value: "c" }, [undefined], ["c"]],
  ["ip", ["::FFFF:1.2.3.4", "2001:0DB8::0001"], ["1.2.3.4", "2001:db8::1"]],
  ["date", [10_000, "1970-01-01T01:00:02+01:00", [1, 2], "1970-01-02"], [10_000, 2000, [1, 2], 86_400_000]],
  [{ type: "date", format: "dd/MM/yyyy||epoch_second" }, ["02/01/1970", 5], [86_400_000, 5000]],
  ["date_nanos", ["2026-01-01T00:00:00.000000001Z"], [1767225600000000001n]],
  [
    "geo_point",
    [{ lat: 2, lon: 1.5 }, [1.5, 2], "2,1.5", "POINT (1.5 2)", { type: "Point", coordinates: [1.5, 2] }],
    Array(5).fill("POINT (1.5 2.0)"),
  ],
])("%j takes values as Elasticsearch does", (definition, values, cells) => {
  const table = column(values, definition);
  expect(cellsOf(table, "f")).toEqual(cells);
  expect(table.warnings()).toEqual([]);
});

test.each([
  ["byte", 128],
  ["long", "x"],
  ["long", true],
  ["float", 1e39],
  ["boolean", 1],
  ["ip", "1.2.3"],
  ["date", "2026-02-30T00:00:00Z"],
  ["geo_point", "91,0"],
  ["keyword", { a: 1 }],
])("%s leaves out %j, and counts it", (type, value) => {
  const table = column([value, value], type);
  expect(cellsOf(table, "f")).toEqual([null, null]);
  expect(table.warnings()).toMatchObject([
    { code: "malformed-value", message: expect.stringContaining("2 values were left out") },
  ]);
});

test.each([
  [["a", "1"], "keyword"],
  [[1, 2n ** 62n], "long"],
  [[1, [2, 2.5]], "double"],
  [[true, null], "boolean"],
  [[1, "a"], "keyword"],
  [["2026-01-01", "2026-01-01T00:00:00Z"], "date"],
  [["2026"], "keyword"],
  [[null, [], {}], undefined],
])("infers a type (%#)", (values, type) => expect(column(values).field("f")?.type).toBe(type));

test("many numbers stay exact when a list or a long comes late", () => {
  const many = Array.from({ length: 300 }, (_, number) => number);
  expect(column(many).column("f").form).toBe("numbers");
  for (const late of [[1, 2], 2n ** 60n])
    expect(cellsOf(column([null, ...many, late, 7]), "f")).toEqual([null, ...many, late, 7]);
});

test("each distinct cell is stored once, however many there are", () => {
  const values = Array.from({ length: 80_000 }, (_, number) => `v${number % 70_000}`);
  const table = column(values);
  expect(table.column("f")).toHaveProperty("cells.length", 70_001);
  expect(cellsOf(table, "f").join()).toBe(values.join());
});

test("the mapping outranks ECS, which outranks the values", () => {
  const table = buildTable([{ source: { ip: "::1", port: "1" }, labels: { n: 1 }, n: 1 }], {
    mapping: { "source.port": "keyword" },
  });
  expect(table.fields().map(({ name, type, origin }) => `${name} ${type} ${origin}`)).toEqual([
    "labels.n keyword ecs",
    "n long values",
    "source.ip ip ecs",
    "source.port keyword mapping",
  ]);
  expect([table.field("process.pid").type, table.field("source"), table.field("constructor")]).toEqual([
    "long",
    undefined,
    undefined,
  ]);
  expect([ecsType("process.name.text"), isEcsField("__proto__")]).toEqual(["match_only_text", false]);
});

test("every spelling of a name is one field", () => {
  const table = buildTable([
    { "a.b": { c: 1 }, a: [{ "b.c": 2 }, { b: { c: [3] } }] },
    JSON.parse('{"__proto__":{"x":1}}'),
  ]);
  expect([cellsOf(table, "a.b.c"), cellsOf(table, "__proto__.x")]).toEqual([
    [[1, 2, 3], null],
    [null, 1],
  ]);
});

const properties = {
  k: { type: "keyword", copy_to: "all", fields: { n: { type: "long" } } },
  all: { type: "keyword" },
  other: { type: "alias", path: "k" },
  flat: { type: "flattened" },
};
test.each([
  { properties },
  { mappings: { properties } },
  { logs: { mappings: { properties } } },
  { index_patterns: ["a"], template: { mappings: { properties } } },
  { index_templates: [{ name: "a", index_template: { template: { mappings: { properties } } } }] },
])("reads a mapping in any wrapper (%#)", (mapping) => {
  const table = buildTable([{ k: "7", all: "x", flat: { a: { b: 1 }, c: "d" } }], { mapping });
  expect(names(table.fields())).toEqual(["all", "flat", "k", "k.n", "other"]);
  expect(["k.n", "all", "other", "flat", "flat.a.b"].map((name) => cellsOf(table, name)[0])).toEqual([
    7,
    ["x", "7"],
    "7",
    ["1", "d"],
    "1",
  ]);
});

test("a mapping with an unknown type is refused", () => {
  expect(() => column([], "keywrod")).toThrow('"f" the unknown type "keywrod"');
});

test("strings have the usual multi-fields, unless a mapping declares them", () => {
  const table = buildTable([{ a: "Xy", b: "Xy", n: 1 }], { mapping: { b: "keyword" } });
  expect(["a.text", "a.caseless", "a.keyword"].map((name) => cellsOf(table, name)[0])).toEqual(["Xy", "xy", "Xy"]);
  expect([table.field("b.text"), table.field("n.text")]).toEqual([undefined, undefined]);
});

test("what a mapping does not index is unmapped, with a warning", () => {
  const table = buildTable([{ a: 1, o: { b: 1 } }], {
    mapping: { dynamic: false, properties: { o: { dynamic: true } } },
  });
  expect([cellsOf(table, "a"), cellsOf(table, "o.b")]).toEqual([[null], [1]]);
  expect(table.warnings()).toMatchObject([{ code: "unindexed-field" }]);
});

test("a scripted runtime field is not evaluated", () => {
  const table = buildTable([{}], { mapping: { runtime: { r: { type: "long", script: "emit(1)" } } } });
  expect(() => table.column("r")).toThrow("not evaluated");
});

test("nested objects have tables of their own", () => {
  const events = [
    { "@timestamp": 2, n: [{ a: 1, m: [{ b: 1 }, { b: 2 }] }, {}] },
    { "@timestamp": 1, "n.a": 3 },
  ];
  const table = buildTable(events, { mapping: { n: "nested", "n.m": "nested" } });
  const { table: inner, parents } = table.nested("n");
  expect([cellsOf(table, "n.a"), cellsOf(inner, "n.a"), [...parents]]).toEqual([
    [null, null],
    [3, 1, null],
    [0, 1, 1],
  ]);
  expect([cellsOf(inner.nested("n.m").table, "n.m.b"), [...inner.nested("n.m").parents]]).toEqual([
    [1, 2],
    [1, 1],
  ]);
});

test("rows are in order of time, ties as given, and the untimed last", () => {
  const time = fc.option(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.constant(8e15)));
  const sorted = fc.property(fc.array(time), (times) => {
    const events = times.map((at, n) => ({ at, n }));
    const table = buildTable(events, { timeField: "at", mapping: { at: "date" } });
    const expected = events.toSorted((a, b) => (a.at ?? 9e15) - (b.at ?? 9e15));
    expect(cellsOf(table, "n")).toEqual(expected.map(({ n }) => n));
    expect(cellsOf(table, "at")).toEqual(expected.map(({ at }) => at));
    expect(table.firstAtOrAfter(1)).toBe(times.filter((at) => at !== null && at < 1).length);
  });
  fc.assert(sorted, { seed: 1 });
});

test.each([
  ["a little late", (n) => n - ((n * 7) % 13)],
  ["reversed", (n) => -(n >> 1)],
  ["in order, then from the start again", (n) => n % 1000],
])("many events that are %s come into order of time", (_, timeOf) => {
  const events = Array.from({ length: 2000 }, (_, n) => ({ at: 5000 + timeOf(n), n }));
  const table = buildTable(events, { timeField: "at", mapping: { at: "date" } });
  expect(cellsOf(table, "n")).toEqual(events.toSorted((a, b) => a.at - b.at).map(({ n }) => n));
});

test("times read from bytes are those of the date parser", () => {
  const text = fc.stringMatching(
    /^(19|20|00)\d\d-[01]\d-[0-3]\dT[0-2]\d:[0-6]\d:[0-6]\d(\.\d{1,10})?(Z|[+-][01]\d:[0-6]0)$/,
  );
  const texts = fc.sample(text, { seed: 1, numRuns: 2000 });
  expect(cellsOf(column(texts, "date"), "f")).toEqual(texts.map((one) => parseDate(one) ?? null));
});

test.each([1767225600, "1767225600", 1767225600000, "2026-01-01 00:00:00", "2026-01-01T02:00:00+0200"])(
  "an unmapped time may be %j",
  (time) => {
    expect(cellsOf(buildTable([{ "@timestamp": time }]), "@timestamp")).toEqual([1767225600000]);
  },
);

describe("indices", () => {
  const events = [
    { _index: "logs-a", a: 1 },
    { _index: ".ds-logs-b-2026.01.01-000001", _id: "x", _source: { b: 1 }, fields: { b: [1], r: [2] } },
    { c: 1 },
  ];
  const table = buildTable(events);

  test.each([
    [["logs-*"], [0, 1, 2]],
    [
      ["logs-*", "-logs-a"],
      [1, 2],
    ],
    [["*:logs-a"], [0, 2]],
    [["logs-b,other"], [1, 2]],
    [["other"], [2]],
  ])("%j has the rows %j", (patterns, rows) => expect([...table.rowsIn(patterns)]).toEqual(rows));

  test("metadata is not a field of the source", () => {
    expect(names(table.fields(["logs-b"]))).toEqual(["b", "c", "r"]);
    expect([cellsOf(table, "b"), cellsOf(table, "_id")]).toEqual([
      [null, 1, null],
      ["event-1", "x", "event-3"],
    ]);
    expect(table.hit(0)).toEqual({ _index: "logs-a", _id: "event-1", _source: { a: 1 } });
  });

  test("each may have its own mapping", () => {
    const mappingFor = (index) => ({
      set: { type: "constant_keyword", value: index },
      n: index === "a" ? "long" : "keyword",
    });
    const mapped = buildTable([{ _index: "a" }, { _index: "b", n: "1" }], { mappingFor });
    expect([cellsOf(mapped, "set"), cellsOf(mapped, "n")]).toEqual([
      ["a", "b"],
      [null, 1],
    ]);
    expect(mapped.warnings()).toMatchObject([{ code: "conflicting-types" }]);
  });
});
