import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { cli } from "../support/cli";
import { tempFolder, writeFiles } from "../support/folders";

const EVENT = '{"@timestamp": "2026-03-02T09:00:00Z", "host.name": "a", "system.cpu.total.norm.pct": 1}\n';
const [SETTINGS, RULE, TEST] = ["alertform.yaml", "rules/high-cpu.yaml", "tests/high-cpu.test.yaml"];

async function starter() {
  const events = { "events/a.ndjson": EVENT, "events/b.ndjson": EVENT, "events/c.csv": "" };
  const cwd = tempFolder({ ...events, "x.plan": "{}", "main.ts": "" });
  await cli(["init"], { cwd });
  return cwd;
}

test.each([
  ["plan --fail-on-lost-alerts --events events/a.ndjson events/b.ndjson", "and events/b.ndjson follows it"],
  ["preview --events=events/a.ndjson events/c.csv events/b.ndjson", "write --events before each file"],
  ["query ROW --events events/a.ndjson events/b.ndjson", "--events takes one file"],
  ["preview events/a.ndjson", "pass --events FILE"],
  ["preview --events events/a.ndjson --rule cpu", "address: rule.high-cpu"],
  ["query host.name:a --events events/a.ndjson", "pass --language"],
  ["apply x.plan", "a saved plan goes after apply --plan"],
  ["plan nope", /^error: nope does not exist/],
  ["plan --target https://kibana.example.com", "put the address in KIBANA_ENDPOINT"],
  ["preview --events events", /^error: events is a folder/],
  ["preview --events events/*.ndjson", "a pattern is not expanded here"],
  ["apply --plan rules", "error: rules is a folder [unreadable]\n  fix: name a file"],
  ["plan main.ts", "name the folder whose cdktf.json runs this app"],
  ["test spike", "choose tests by name with --run"],
  ["plan --base ../nope", "create an empty folder"],
])("%s fails, and leads to the fix", async (line, text) => {
  const { code, stderr } = await cli(line.split(" "), { cwd: await starter() });
  expect([code, stderr]).toEqual([
    1,
    typeof text === "string" ? expect.stringContaining(text) : expect.stringMatching(text),
  ]);
});

test.each([".", RULE])("the path %s may follow --events", async (path) => {
  const { code } = await cli(["preview", "--events", "events/a.ndjson", path], { cwd: await starter() });
  expect(code).toBe(0);
});

test.each([
  [RULE, "> 0.9", "> ${LIMIT}", "write a variable as ${{ vars.name }}"],
  [RULE, "    condition", "      condition", "indent it less than the query"],
  [RULE, "- ref: on-call", "- ref: on-call\nkind: alert", "with a line of ---"],
  [SETTINGS, "# targets:", "kibana: { endpoint: https://kibana.example.com }", "move it under targets.NAME"],
  [SETTINGS, "# targets:", "targets: { a: { kibana: { endpoint: $URL } } }", "and set KIBANA_ENDPOINT"],
  [SETTINGS, "# targets:", "targets: { a: { elasticsearch: { endpoint: { env: URL } } } }", "ELASTICSEARCH_ENDPOINTS"],
  [RULE, "- ref: on-call", "- on-call", "where a key is ref"],
  [
    TEST,
    "at: 5m",
    "at: 50m",
    /why: +rule.high-cpu {host.name: "web-1"} was pending from 0\w*, active from 1m, recovering/,
  ],
])("in %s, %j written as %j leads to the fix", async (file, right, wrong, text) => {
  const cwd = await starter();
  writeFiles(cwd, { [file]: readFileSync(join(cwd, file), "utf8").replace(right, () => wrong) });
  const { code, stdout, stderr } = await cli(["test"], { cwd });
  expect(code).toBe(1);
  expect(stdout + stderr).toMatch(text);
});

test.each([
  [TEST, "tests/high-cpu_test.yaml", "end the file's name in .test.yaml"],
  [SETTINGS, "config.yaml", "name the file alertform.yaml"],
])("%s saved as %s leads to the fix", async (right, wrong, text) => {
  const cwd = await starter();
  renameSync(join(cwd, right), join(cwd, wrong));
  expect((await cli(["validate"], { cwd })).stderr).toContain(text);
});

test("an import with no endpoint says which variables to set", async () => {
  expect((await cli(["import"], { cwd: tempFolder() })).stderr).toContain("set KIBANA_ENDPOINT");
});
