import { existsSync } from "node:fs";
import { join } from "node:path";
import { Secrets } from "../../lib/clients/secrets";
import { addresses, load, places, rule } from "../load/support";
import { cli } from "../support/cli";
import { tempFolder } from "../support/folders";

const list = (rest) => `kind: value_list\nid: l\nname: l\ndescription: d\ntype: keyword\n${rest}\n`;

// A document's end mark sends a file to the full parser.
describe.each(["", "...\n"])("YAML that ends in %j", (end) => {
  test.each(["no", "on", "1:30", "2026-03-02", "1_000"])("the id %s is text", async (id) => {
    expect(addresses(await load({ "a.yaml": rule("a", `id: ${id}\n${end}`) }))).toEqual([`rule.${id}`]);
  });

  test.each([
    ["a.yaml", rule("a", "id: 1e3"), "a.yaml:8:5 wrong-type"],
    ["a.yaml", rule("a", "enabled: no"), "a.yaml:8:10 wrong-type"],
    ["a.yaml", list("values: [010]"), "a.yaml:6:10 ambiguous-number"],
    ["alertform.yaml", "vars:\n  account: 012345", "alertform.yaml:2:12 ambiguous-number"],
    ["alertform.yaml", "vars:\n  a: 1.5\n  b: 1.10", "alertform.yaml:3:6 ambiguous-number"],
    ["alertform.yaml", "targets:\n  t:\n    vars:\n      b: 2.0", "alertform.yaml:4:10 ambiguous-number"],
  ])("%s with %j is pointed out", async (file, text, place) => {
    expect(places(await load({ "b.yaml": rule("b"), [file]: `${text}\n${end}` }))).toEqual([place]);
  });

  test("a list's values keep their spelling", async () => {
    const { resources } = await load({ "a.yaml": list("values:\n  - 1.10\n  - 2.50") + end });
    expect(resources[0].spec.values).toEqual(["1.10", "2.50"]);
  });
});

test("a list's values that look like other numbers keep their spelling", async () => {
  const { resources } = await load({ "a.yaml": list("values: [1e3, +4930123, 0x1F, 7]") });
  expect(resources[0].spec.values).toEqual(["+4930123", "0x1F", "1e3", "7"]);
});

test.each(["a.jsonl", "A.JSONL"])("%s is read as NDJSON", async (file) => {
  const line = (id) => JSON.stringify({ kind: "value_list", id, name: id, description: "d", type: "ip", values: [] });
  const project = await load({ [file]: `${line("a")}\n${line("b")}\n`, "logs.jsonl": '{"message":"up"}\n' });
  expect(addresses(project)).toEqual(["value_list.a", "value_list.b"]);
  expect(project.problems).toMatchObject([{ file: "logs.jsonl", message: expect.stringContaining("skipped") }]);
});

test.each([
  ["a.yaml", `My rules\n${rule()}`],
  ["a.ndjson", 'My rules\n{"kind":"alert"}'],
])("a title in %s is named as the cause", async (file, text) => {
  expect((await load({ [file]: text })).problems[0]).toMatchObject({ line: 1, fix: expect.stringContaining("title") });
});

test.each([
  ["v.CSV", 'a\n"b, c"\n', ["v.CSV:2:1 csv-values"]],
  ["v.csv", "a\nb\n", []],
  ["v.txt", 'a\n"b, c"\n', []],
])("the value list %s with %j", async (file, text, problems) => {
  expect(places(await load({ "a.yaml": list(`values_file: ${file}`), [file]: text }))).toEqual(problems);
});

test.each([
  [[".\\my rules\\"], "abc"],
  [["my rules\\*.yaml"], "a"],
  [["my rules\\**\\*.yaml", "!my rules\\drafts"], "ac"],
  [["my rules", "!**/*.draft.yaml"], "ac"],
  [["my rules/\\[old\\]/*.yaml"], "c"],
])("sources %j", async (sources, ids) => {
  const project = await load({
    "alertform.yaml": { sources },
    "my rules/A.YAML": rule("a"),
    "my rules/drafts/B.DRAFT.YAML": rule("b"),
    "my rules/[old]/c.yaml": rule("c"),
  });
  expect([
    project.resources
      .map(({ id }) => id)
      .sort()
      .join(""),
    project.problems,
  ]).toEqual([ids, []]);
});

test("paths with spaces and backslashes lead to their files", async () => {
  const events = [{ file: "..\\events\\day 1.NDJSON" }];
  const cwd = tempFolder({
    "alertform.yaml": { project: "p", targets: { mine: { local: ".state\\mine" } } },
    "a.yaml": rule("a"),
    "l.yaml": list("values_file: my lists\\v.txt"),
    "my lists/v.txt": "a",
    "events/day 1.NDJSON": '{"@timestamp":"2026-03-02T09:00:00Z"}',
    "events/types.yaml": { n: "long" },
    "my tests/A.TEST.YML": {
      tests: [
        { name: "t", rules: ["a"], mapping: "..\\events\\types.yaml", events, expect: [{ at: 0, status: "pending" }] },
      ],
    },
  });
  for (const args of [
    ["test"],
    ["preview", "--events", "logs=.\\events\\day 1.NDJSON", "--mapping", "events\\types.yaml"],
    ["apply", "--target", "mine", "--auto-approve"],
  ])
    expect(await cli(args, { cwd })).toMatchObject({ code: 0 });
  expect(existsSync(join(cwd, ".state/mine"))).toBe(true);
});

test("backslashes do not lead a values_file out of its project", async () => {
  const files = { "p/alertform.yaml": "", "p/a.yaml": list("values_file: ..\\v.txt"), "v.txt": "a" };
  expect(places(await load(files, "p"))).toEqual(["p/a.yaml:6:14 outside-project"]);
});

const secretIn = (content) => new Secrets({}, tempFolder({ "keys/k": content })).resolve({ file: "keys\\k" });

test.each([
  ["sécret\r\n \r\n", "sécret"],
  [Buffer.from("\uFEFFsécret\r\n", "utf16le"), "sécret"],
  ["a\nb \n", "a\nb "],
])("the secret file %j", (content, secret) => expect(secretIn(content)).toBe(secret));

test("a secret in a code page is refused, not garbled", () => {
  expect(() => secretIn(Buffer.from("sécret", "latin1"))).toThrow("is not valid UTF-8");
});
