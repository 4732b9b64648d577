import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../../lib/core/limits";
import { cli } from "../support/cli";
import { tempFolder, writeFiles } from "../support/folders";

const nested = (levels) => `${'{"a":'.repeat(levels)}1${"}".repeat(levels)}`;
const search = (levels) => `{"query":{"match_all":{}},"aggs":${nested(levels - 1)}}`;
const rule = (esQuery) => ({
  ...{ kind: "classic_rule", name: "r", rule_type_id: ".es-query", schedule: { interval: "1m" } },
  params: {
    ...{ index: ["logs"], timeField: "@timestamp", timeWindowSize: 5, timeWindowUnit: "m", size: 1 },
    ...{ thresholdComparator: ">", threshold: [1], esQuery },
  },
});
const template = (id) => ({ kind: "component_template", id, template: {}, _meta: { note: "HERE" } });

function workspace(documents) {
  const cwd = tempFolder({ "p/alertform.yaml": "project: p", "p/r.yaml": documents });
  const run = async (...args) => (await cli([...args, "--target", "local:t", "--format", "json"], { cwd })).json;
  /** Edits what the target holds, as somebody else would. */
  function edit(id, change) {
    const names = readdirSync(cwd, { recursive: true, encoding: "utf8" });
    const file = join(cwd, names.find((name) => new RegExp(`${id}[^/\\\\]*\\.json$`).test(name)) ?? id);
    writeFileSync(file, change(readFileSync(file, "utf8")));
  }
  return { cwd, run, edit };
}

describe("Query DSL as text", () => {
  test.each([LIMITS.nestingDepth - 2, LIMITS.nestingDepth - 1, LIMITS.jsonDepth])(
    "%d levels are planned, saved, applied and imported",
    async (levels) => {
      const { cwd, run } = workspace(rule(search(levels)));
      expect((await cli(["plan", "p", "--target", "local:t"], { cwd })).stdout).toContain("1 to create");
      await run("plan", "p", "--out", "saved");
      expect((await run("apply", "p", "--plan", "saved")).results).toMatchObject([{ status: "done" }]);
      expect((await run("import", "q", "--project", "p")).files).toHaveLength(1);
      expect((await run("plan", "q", "--project", "p")).summary).toMatchObject({ update: 0, unchanged: 1 });
    },
  );

  test.each([LIMITS.jsonDepth + 1, 50_000])("%d levels are refused", async (levels) => {
    const { cwd, run } = workspace(rule(search(levels)));
    const refusal = { code: "invalid-query", message: expect.stringContaining("nested more than 1000 deep") };
    expect((await run("validate", "p")).problems).toMatchObject([
      { ...refusal, file: expect.stringMatching(/r.yaml/) },
    ]);
    writeFiles(cwd, { e: '{"@timestamp":"2026-01-01"}' });
    const query = `{"term":${nested(levels)}}`;
    expect((await run("query", query, "p", "--language", "dsl", "--events", "e")).problems).toMatchObject([refusal]);
  });
});

describe("an object on the target that is too deep", () => {
  async function deepened(owner) {
    const space = workspace([template("mine"), template("deep")]);
    await space.run("apply", "p", "--auto-approve");
    space.edit("deep", (text) => text.replace('"p"', `"${owner}"`).replace('"HERE"', nested(50_000)));
    return space;
  }

  test("is refused by name if the project declares it", async () => {
    expect((await (await deepened("p")).run("plan", "p")).problems).toMatchObject([
      { code: "too-deep", message: expect.stringContaining('"deep" on the target') },
    ]);
  });

  test.each([
    ["other", []],
    ["p", [{ action: "delete" }]],
  ])("stops no plan otherwise, and is still known to belong to %s", async (owner, changes) => {
    const { cwd, run } = await deepened(owner);
    writeFiles(cwd, { "p/r.yaml": template("mine") });
    expect(await run("plan", "p", "--prune")).toMatchObject({ changes, problems: [], summary: { unchanged: 1 } });
  });

  test("is left out of an import, and not cut short", async () => {
    const { files, problems } = await (await deepened("p")).run("import", "q", "--project", "p");
    expect(files).toMatchObject([{ address: "component_template.mine" }]);
    expect(problems).toMatchObject([{ message: expect.stringMatching(/deep.*nested more than 100 deep/) }]);
  });
});
