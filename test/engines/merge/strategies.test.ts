import { readFileSync } from "node:fs";
import fc from "fast-check";
import { mergeHit } from "../../../lib/engines/merge/merge-hit";
import { nestFields } from "../../../lib/engines/merge/nest-fields";
import { corpus, describeWithCorpus } from "../../support/corpus";

const STRATEGIES = ["missingFields", "allFields", "noFields"] as const;
const all = (_source, fields, options?) => mergeHit({ _source, fields }, "allFields", options);
const missing = (_source, fields, options?) => mergeHit({ _source, fields }, "missingFields", options);

describeWithCorpus("the model-labelled cases", () => {
  test("all hold", () => {
    const { cases } = JSON.parse(readFileSync(corpus("merge.json"), "utf8"));
    expect(cases.length).toBeGreaterThan(0);
    for (const { id, strategy, source, fields, ignoreFields, expected } of cases) {
      expect([id, mergeHit({ _source: source, fields }, strategy, { ignoreFields })]).toEqual([id, expected]);
    }
  });
});

describe("the decision table", () => {
  const ENTRIES = [undefined, [], ["n"], ["n", "m"], [{ k: ["n"] }], [{ k: ["n"] }, { k: ["m"] }]];
  const KEEP = Symbol("keep");
  const [n, m] = [{ k: "n" }, { k: "m" }];
  const bare = [KEEP, KEEP, "n", ["n", "m"], n, [n, m]];
  const boxed = [KEEP, KEEP, ["n"], ["n", "m"], [n], [n, m]];
  const objects = (one) => [KEEP, KEEP, KEEP, KEEP, one, [n, m]];
  const keep = ENTRIES.map(() => KEEP);
  const SPELLINGS = [
    (value) => ({ a: { b: { c: value } } }),
    (value) => ({ "a.b.c": value }),
    (value) => ({ a: { "b.c": value } }),
    (value) => ({ "a.b": { c: value } }),
  ];
  const merged = (source, entry, strategy) => mergeHit({ _source: source, fields: { "a.b.c": entry } }, strategy);

  test.each([
    [null, bare, [...bare.slice(0, 4), KEEP, KEEP]],
    ...["old", 0, false, ""].map((old) => [old, bare, keep]),
    ...[[], ["old"], ["old", "older"]].map((old) => [old, boxed, keep]),
    ...[{}, { k: "old", more: 1 }].map((old) => [old, objects(n), keep]),
    ...[[{ k: "old" }], [{ k: "old" }, { k: "older" }], ["old", { k: "older" }]].map((old) => [
      old,
      objects([n]),
      keep,
    ]),
  ])("over %j, in every spelling", (old, allFields, missingFields) => {
    for (const [strategy, row] of Object.entries({ allFields, missingFields, noFields: keep })) {
      for (const spell of SPELLINGS) {
        const expected = row.map((cell) => spell(cell === KEEP ? old : cell));
        expect(ENTRIES.map((entry) => merged(spell(old), entry, strategy))).toEqual(expected);
      }
    }
  });

  test("a new value is nested", () => {
    const row = bare.map((cell) => (cell === KEEP ? {} : SPELLINGS[0](cell)));
    expect(ENTRIES.map((entry) => merged({}, entry, "allFields"))).toEqual(row);
    expect(ENTRIES.map((entry) => merged({}, entry, "missingFields"))).toEqual([...row.slice(0, 4), {}, {}]);
  });

  test.each([[0], [""], [false], [[]], [["x"]], [[{ c: 1 }]]])("%j midway blocks every write", (value) => {
    for (const source of [{ a: value }, { a: { b: value } }, { "a.b": value }])
      for (const strategy of STRATEGIES)
        for (const entry of ENTRIES) expect(merged(source, entry, strategy)).toEqual(source);
  });
});

test.each([
  ["no way back", { a: { x: 1 }, "a.b": { c: 1 } }, { "a.b.c": [2] }, { a: { x: 1, b: { c: 2 } }, "a.b": { c: 1 } }],
  ["read dotted, written nested", { a: { x: 1 }, "a.b": 1 }, { "a.b": [2] }, { a: { x: 1, b: 2 }, "a.b": 1 }],
  ["a dotted key beside a scalar", { a: 1, "a.b": 1 }, { "a.b": [2] }, { a: 1, "a.b": 2 }],
  ["null parents", { a: { b: null } }, { "a.b.c": [2] }, { a: { b: { c: 2 } } }],
  ["digits make an array, which then blocks", {}, { "a.0.b": [1], "a.1.b": [2] }, { a: [{ b: 1 }] }],
  ["skipped places", {}, { "a.2": [1] }, { a: [null, null, 1] }],
  ["digits in an object", { a: {} }, { "a.0": [1], "7": [2] }, { a: { 0: 1 }, 7: 2 }],
  ["no positions", {}, { "a.4000000000": [1], "b.01": [2] }, { a: { 4000000000: 1 }, b: { "01": 2 } }],
  ["an empty parent makes a multi-field", {}, { "a.b.c": [1], a: [], ab: [2] }, { ab: 2 }],
  ["geo in any place", {}, { a: [{ k: [1] }, { type: "Point" }], b: [{ type: "" }] }, { b: { type: "" } }],
  ["legacy aliases", {}, { "signal.status": ["open"], "signal.strength": [3] }, { signal: { strength: 3 } }],
  ["an empty name", {}, { "": [1] }, {}],
  ["a dotted guide", { a: [{ b: { c: [0] } }] }, { a: [{ "b.c": [1] }] }, { a: [{ b: { c: [1] } }] }],
  ["no source", undefined, { a: [1] }, { a: 1 }],
  ["no fields", { a: 1 }, undefined, { a: 1 }],
])("allFields: %s", (_, source, fields, expected) => {
  expect(all(source, fields)).toStrictEqual(expected);
});

test("an ignore list has names and unanchored patterns, and an ignored parent still makes multi-fields", () => {
  const fields = { a: [1], "a.raw": [1], ab: [1], x1y: [1], "p/q": [1], "/": [1], z9: [1] };
  expect(missing({}, fields, { ignoreFields: ["a", "/\\d[y]/", "/^p/q$/", "/"] })).toEqual({ ab: 1, z9: 1 });
});

test("a pattern that would backtrack for ever gets its answer", () => {
  const name = `${"a".repeat(200)}!`;
  expect(missing({}, { [name]: [1] }, { ignoreFields: ["/^(a+)+$/"] })).toEqual({ [name]: 1 });
});

test("names that objects inherit are only names", () => {
  const fields = JSON.parse('{"__proto__.x":[1],"constructor.prototype.x":[2],"n":[{"__proto__":[{"x":[3]}]}]}');
  expect(JSON.stringify(all(JSON.parse('{"s":{"__proto__":{"x":0}}}'), fields))).toBe(
    '{"s":{"__proto__":{"x":0}},"__proto__":{"x":1},"constructor":{"prototype":{"x":2}},"n":{"__proto__":{"x":3}}}',
  );
  expect({}).not.toHaveProperty("x");
});

const deep = (levels) => Array.from({ length: levels }).reduce((inner) => ({ a: inner }), 1);

test("a deep hit within the limit is merged", () => {
  expect(JSON.stringify(all({}, { [Array(900).fill("a").join(".")]: [1] }))).toBe(JSON.stringify(deep(900)));
});

test.each([
  [() => mergeHit({}, "all" as never), 'no merge strategy is named "all": use one of missingFields, allFields'],
  [() => mergeHit(null as never, "allFields"), "must be objects"],
  [() => all([], {}), "must be objects"],
  [() => all({}, {}, { ignoreFields: "a" }), "must be a list of strings"],
  [() => all({}, {}, { ignoreFields: ["/(/"] }), 'cannot use "/(/"'],
  [() => all({}, {}, { ignoreFields: ["/(a)\\1/"] }), "cannot use"],
  [() => all(deep(100_000), {}), "nested more than 1000 deep"],
  [() => all({}, { a: [deep(100_000)] }), "nested more than 1000 deep"],
  [() => all({}, { ["a.".repeat(100_000) + "a"]: [1] }), "nested more than 1000 deep"],
])("bad input %# is refused", (call, message) => {
  expect(call).toThrow(message);
});

describe("for any hit", () => {
  const name = fc.array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 3 }).map((steps) => steps.join("."));
  const record = (value) => fc.dictionary(name, value, { maxKeys: 4, noNullPrototype: true });
  const { source } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.nat(9),
      fc.constant(null),
      fc.array(fc.nat(9), { maxLength: 2 }),
      tie("source"),
    ),
    source: record(tie("value")),
  }));
  const scalars = fc.array(fc.constantFrom("x", "y"), { maxLength: 2 });
  const fields = record(fc.oneof(scalars, fc.array(record(scalars), { maxLength: 2 })));
  const holds = (check) => fc.assert(fc.property(source, fields, check), { seed: 7, numRuns: 400 });
  const holders = (value) =>
    typeof value === "object" && value ? [value, ...Object.values(value).flatMap(holders)] : [];

  test("the arguments stay as they are, and share nothing with the result", () =>
    holds((_source, fields) => {
      const before = JSON.stringify([_source, fields]);
      const theirs = new Set(holders([_source, fields]));
      const results = STRATEGIES.map((strategy) => mergeHit({ _source, fields }, strategy));
      expect(holders(results).filter((holder) => theirs.has(holder))).toEqual([]);
      expect(JSON.stringify([_source, fields])).toBe(before);
    }));

  test("missingFields keeps every value where it was", () =>
    holds((_source, fields) => {
      const withoutNulls = JSON.parse(JSON.stringify(_source, (_, value) => value ?? undefined));
      expect(missing(_source, fields)).toMatchObject(withoutNulls);
    }));

  test("ignoring every name is noFields", () =>
    holds((_source, fields) => {
      expect(all(_source, fields, { ignoreFields: Object.keys(fields) })).toEqual(_source);
    }));

  test("into an empty source, the order of the fields does not matter", () =>
    holds((_, fields) => {
      expect(all({}, Object.fromEntries(Object.entries(fields).reverse()))).toEqual(all({}, fields));
    }));
});

test.each([
  [{ "a.b": [1, true] }, ["a.b", "a.c"], { a: { b: ["1", "true"], c: [] } }],
  [
    { "x.jobs": [{ "cost.usd": [5], id: ["p"] }, { "cost.usd": [6] }] },
    ["x.jobs.cost.usd", "x.jobs.id"],
    {
      x: {
        jobs: [
          { cost: { usd: ["5"] }, id: ["p"] },
          { cost: { usd: ["6"] }, id: [] },
        ],
      },
    },
  ],
  [{ a: [{ b: [{ c: [1] }, { c: [2] }] }] }, ["a.b.c"], { a: [{ b: [{ c: ["1"] }, { c: ["2"] }] }] }],
  [{ a: ["X"], "a.raw": ["x"] }, ["a", "a.raw"], { a: ["X"] }],
  [{ a: ["X"], "a.raw": ["x"] }, ["a.raw"], { a: { raw: ["x"] } }],
])("nestFields(%j, %j)", (fields, paths, expected) => {
  expect(nestFields(fields, paths)).toEqual(expected);
});
