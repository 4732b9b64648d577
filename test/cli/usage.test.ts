import { version } from "../../package.json";
import { problemsOf } from "../../lib/cli/failure";
import { cli } from "../support/cli";
import { tempFolder } from "../support/folders";

const COMMANDS = [
  "init",
  "validate",
  "synth",
  "plan",
  "apply",
  "destroy",
  "import",
  "preview",
  "test",
  "query",
  "capacity",
];

test.each(COMMANDS)("%s has help with examples", async (command) => {
  const { code, stdout } = await cli([command, "--help"]);
  expect(code).toBe(0);
  expect(stdout).toContain(`Examples:\n  alertform ${command}`);
});

test("--version prints the package's", async () => {
  expect(await cli(["--version"])).toMatchObject({ code: 0, stdout: `${version}\n` });
});

test("no command is a failure that shows the help", async () => {
  expect(await cli([])).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("Commands:") });
});

test.each([
  [["plna"], "fix: did you mean plan?"],
  [["plan", "--prun"], "fix: did you mean --prune?"],
  [["plan", "--format", "xml"], "text, markdown, html, json"],
  [["plan", "--dialect", "9.4"], "9.6, 9.5"],
  [["plan", "a", "b"], 'fix: name one path, or see "alertform plan --help"'],
  [["query", "FROM", "a", "b"], "fix: quote the query"],
  [["apply", "-y"], "fix: did you mean --auto-approve?"],
  [["plan", "--yes"], 'fix: see "alertform plan --help"'],
  [["version"], "fix: did you mean --version?"],
  [["deploy"], "fix: did you mean apply?"],
  [["apply", "-auto-approve"], "fix: did you mean --auto-approve?"],
  [["plan", "-out=x.plan"], "fix: did you mean --out?"],
  [["plan", "--output", "x.plan"], "fix: did you mean --out?"],
  [["apply", "--dry-run"], 'fix: run "alertform plan"'],
  [["plan", "--space", "ops"], "fix: write space: ID in the document"],
  [["plan", "-var", "a=1"], "under vars in alertform.yaml"],
  [["preview", "--out", "report.html"], "with > FILE"],
  [["plan", "--api-key=c2VjcmV0=="], "unknown option '--api-key' [usage]\n  fix: set KIBANA_ENDPOINT"],
  [["plan", ""], "It is empty"],
  [["apply", "--target", ""], "It is empty"],
  [["apply", "--target", "--auto-approve"], "the value is missing"],
  [["apply", "--concurrency", "0"], "from 1 to 100"],
  [["apply", "--concurrency", "2x"], "from 1 to 100"],
  [["apply", "--plan", "p", "--no-prune", "--adopt"], "cannot be used with --adopt, --no-prune"],
])("%j is a usage error", async (args, text) => {
  const { code, stdout, stderr } = await cli(args, { cwd: tempFolder() });
  expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
  expect(stderr).toMatch(/^error: .* \[usage\]\n/);
  expect(stderr).toContain(text);
});

test.each([
  ["validate", { resources: 0 }],
  ["plan", { version: 1, target: null, changes: [], summary: { create: 0 } }],
  ["apply", { results: [], summary: { done: 0, failed: 0, skipped: 0 } }],
  ["destroy", { results: [] }],
  ["nonsense", {}],
])("a usage error of %s keeps the shape of its JSON", async (command, shape) => {
  const json = { ...shape, problems: [{ severity: "error", code: "usage" }] };
  expect(await cli([command, "--wrong", "--format=json"])).toMatchObject({ code: 1, stderr: "", json });
});

test("a bug shows its stack trace only with ALERTFORM_DEBUG", () => {
  const bug = new TypeError("broken");
  expect(problemsOf(bug, {})).toMatchObject([{ code: "internal-error", message: "broken" }]);
  expect(problemsOf(bug, { ALERTFORM_DEBUG: "1" })[0].message).toContain("usage.test.ts");
});
