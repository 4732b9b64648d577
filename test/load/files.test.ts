import { truncateSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { LIMITS } from "../../lib/core/limits";
import { loadProject } from "../../lib/load/load-project";
import { manifestOf, printManifest } from "../../lib/load/manifest";
import { tempFolder } from "../support/folders";
import { addresses, load, places, rule } from "./support";

const text = rule("café");
const json = JSON.stringify(parse(text), null, "\t");
const printed = (project) => printManifest(manifestOf(project));
const meta = (value) => `kind: component_template\nid: a\ntemplate: {}\n_meta: ${value}`;

test.each([
  ["a BOM", "a.yaml", `\uFEFF${text}`],
  ["CRLF", "a.yml", text.replaceAll("\n", "\r\n")],
  ["UTF-16", "a.YAML", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16 with no BOM", "a.yaml", Buffer.from(text, "utf16le")],
  ["big-endian UTF-16", "a.json", Buffer.from(json, "utf16le").swap16()],
  ["empty documents", "a.yaml", `---\n# none\n---\n${text}---\n`],
  ["a list", "a.yaml", `- ${text.replaceAll("\n", "\n  ")}`],
  ["a merge key", "a.yaml", text.replace("every: 1m", "every: 1m\n  <<: { every: 5m }")],
  ["a JSON list", "a.json", `[${json}]`],
])("%s reads like the clean file", async (_name, file, content) => {
  const project = await load({ [file]: content });
  expect(project.problems).toEqual([]);
  expect(printed(project)).toBe(printed(await load({ "a.yaml": text })));
});

const bomb = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`).join()}]`);

test.each([
  ["a tab", "a.yaml", text.replace("  name", "\tname"), "3:1 syntax"],
  ["a duplicate key", "a.yaml", rule("a", "kind: alert"), "8:1 duplicate-key"],
  ["a long integer", "a.yaml", meta("{ n: 9007199254740993 }"), "4:13 inexact-number"],
  ["infinity", "a.yaml", meta("{ n: .inf }"), "4:13 inexact-number"],
  ["a binary tag", "a.yaml", meta("{ n: !!binary aGk= }"), "4:22 unsupported-tag"],
  ["a cyclic alias", "a.yaml", meta("&m { n: *m }"), "4:16 cyclic-alias"],
  ["an alias bomb", "a.yaml", `a0: &a0 x\n${bomb.join("\n")}`, "8:10 too-large"],
  ["deep YAML", "a.yaml", "[".repeat(100_000), "1:104 too-deep"],
  ["deep JSON", "a.json", "[".repeat(100_000), "1:102 too-deep"],
  ["Latin-1", "a.yaml", Buffer.from(text, "latin1"), "3:12 invalid-encoding"],
  ["broken JSON", "a.json", '{\n"kind": hunter2}', "2:9 syntax"],
  ["a duplicate JSON key", "a.json", '{"kind": "alert",\n"kind": "alert"}', "2:1 duplicate-key"],
  ["a long JSON integer", "a.json", '{"n": 9007199254740993}', "1:7 inexact-number"],
  ["a wrong JSON value", "a.json", `[${json.replace('"1m"', "1")}]`, "7:12 invalid-value"],
  ["a wrong value in a later document", "a.yaml", `${text}---\n${rule("b", "enabled: 1")}`, "16:10 wrong-type"],
  ["a bad escape", "a.yaml", 'a: "\\uhunter2"', "1:5 syntax"],
])("%s is a located error", async (_name, file, content, place) => {
  const project = await load({ [file]: content });
  expect(places(project)).toEqual([`${file}:${place}`]);
  expect(JSON.stringify(project.problems)).not.toContain("hunt");
});

test("a file past the limit is refused unread", async () => {
  const cwd = tempFolder({ "a.yaml": "" });
  truncateSync(join(cwd, "a.yaml"), LIMITS.yamlFileBytes + 1);
  expect(places(await loadProject(".", { cwd }))).toEqual(["a.yaml too-large"]);
});

test("keys, dates and nulls in a free mapping stay as written", async () => {
  const { resources } = await load({ "a.yaml": meta("{ 1.10: 2024-01-01, __proto__: no, none: null }") });
  expect(JSON.stringify(resources[0].spec._meta)).toBe('{"1.10":"2024-01-01","__proto__":"no","none":null}');
});

test("a manifest loads back when it is named, and is passed over when it is not", async () => {
  const files = { "alertform.yaml": "project: ops", "a.yaml": rule("$${{ vars.a }}", "space: x\nadopt: true") };
  const manifest = printed(await load(files));
  expect(Object.keys(JSON.parse(manifest).resources[0]).slice(0, 4)).toEqual(["kind", "id", "space", "adopt"]);

  const withOutputs = { ...files, "a.yaml": rule(), "m.json": manifest, "p.json": '{"format": "alertform-plan"}' };
  expect(printed(await load(withOutputs, "m.json"))).toBe(manifest);
  expect(places(await load(withOutputs, "p.json"))).toEqual(["p.json not-a-source"]);
  const whole = await load(withOutputs);
  expect([addresses(whole), whole.problems]).toEqual([["rule.disk"], []]);
});
