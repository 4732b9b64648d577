import { join, resolve } from "node:path";
import { runCdktfApp } from "../../lib/load/cdktf-app";
import { loadProject } from "../../lib/load/load-project";
import { runTests } from "../../lib/preview/tests";
import { tempFolder } from "../support/folders";
import { RULE } from "./support";

const repository = resolve(__dirname, "../..");

// Apps import the package by name. This sends that to the sources, so that the tests need no build.
const paths = { alertform: [join(repository, "constructs/index.ts")] };
const tsconfig = JSON.stringify({ compilerOptions: { target: "es2023", paths } });
const env = { ...process.env, TSX_TSCONFIG_PATH: join(tempFolder({ "tsconfig.json": tsconfig }), "tsconfig.json") };

const HEAD = `import { AlertformStack, AlertRule, App, YamlInclude } from "alertform";
const app = new App();
const rule = ${JSON.stringify(RULE)};
`;

function load(main, files = {}, options = {}) {
  const cwd = tempFolder({ "cdktf.json": '{"app": "npx tsx main.ts"}', "main.ts": HEAD + main, ...files });
  return loadProject(".", { cwd, ...options, env: { ...env, ...options.env } });
}

test("the example app gives documents that point at its constructs and its YAML", async () => {
  const { documents, problems, project } = await runCdktfApp(repository, { env, cwd: repository });

  expect({ problems, project }).toEqual({ problems: [], project: "web-shop-constructs" });
  expect(new Set(documents.map(({ value }) => value.kind)).size).toBe(12);
  const [included, first] = documents.map((document) => document.locate([]));
  expect(included).toEqual({ file: "examples/constructs/workflows/page.yaml", line: 1, column: 1 });
  expect(first).toMatchObject({ file: "examples/constructs/main.ts", construct: "storefront/storefront-digest" });
});

test.each([
  ["examples", 11],
  ["examples/constructs", 20],
  ["examples/security", 11],
])("%s has no problem, not even a warning", async (path, count) => {
  const { resources, problems } = await loadProject(path, { cwd: repository, env });
  expect(problems).toEqual([]);
  expect(resources).toHaveLength(count);
});

test("the example app's rule tests pass, and leave out no rule", async () => {
  const { summary, untested } = await runTests("examples/constructs", { cwd: repository, env, strict: true });
  expect([summary, untested]).toEqual([{ passed: 4, failed: 0, skipped: 0 }, []]);
});

test("an app with nothing installed gets its context and the target's values, and no credentials", async () => {
  const main = `import "cdktf";
    console.log("noise");
    const stack = new AlertformStack(app, "shop", { project: "shop" });
    const seen = ["KIBANA_API_KEY", "ELASTICSEARCH_ENDPOINTS", "OURS", "KIBANA_ENDPOINT"].filter((name) => process.env[name]);
    const labels = [stack.node.tryGetContext("team"), "\${{ vars.tier }}", ...seen];
    new AlertRule(stack, "rule", { ...rule, metadata: { name: "cpu", labels } });
    new YamlInclude(stack, "files", { path: "rules" });
    app.synth();`;
  const live = {
    space: "ops",
    vars: { tier: "gold" },
    kibana: { endpoint: "http://127.0.0.1:1", api_key: { env: "OURS" } },
  };
  const files = {
    "cdktf.json": '\uFEFF{"app": "npx tsx main.ts", "context": {"team": "blue"}}',
    "alertform.yaml": { targets: { live } },
    "rules/disk.yaml": { kind: "signal", ...RULE, metadata: { name: "disk" } },
  };
  const secrets = { KIBANA_API_KEY: "a", OURS: "b", ELASTICSEARCH_ENDPOINTS: "http://u:p@127.0.0.1:1" };
  const project = await load(main, files, {
    target: "live",
    env: { ...secrets, KIBANA_ENDPOINT: "http://127.0.0.1:1" },
  });

  expect(project.problems.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(project.name).toBe("shop");
  expect(project.resources.map(({ address }) => address)).toEqual(["ops/rule.cpu", "ops/rule.disk"]);
  expect(project.resources[0].spec.metadata.labels.toSorted()).toEqual(["KIBANA_ENDPOINT", "blue", "gold"]);
});

const STACK = 'const stack = new AlertformStack(app, "shop", { project: "one" });\n';

test.each([
  [
    "has a bad field",
    `${STACK}  new AlertRule(stack, "rule", { ...rule, timeField: 5 }); app.synth();`,
    { construct: "shop/rule", file: "main.ts", line: 5, column: 3, message: expect.stringMatching(/^timeField /) },
  ],
  [
    "throws",
    'throw new Error("no luck");',
    { file: "main.ts", line: 4, message: "the app failed with exit code 1: Error: no luck" },
  ],
  ["does not compile", "const = 1;", { code: "app-failed", message: expect.stringContaining("main.ts:4") }],
  ["never synthesizes", STACK, { code: "no-synth", file: "cdktf.json" }],
  ["has no stack", "app.synth();", { code: "no-stack" }],
  [
    "hides a failed synthesis",
    `${STACK}new AlertformStack(app, "late").node.addValidation({ validate: () => ["no"] }); try { app.synth(); } catch {}`,
    { code: "no-synth", message: expect.stringContaining('"late"') },
  ],
  [
    "names two projects",
    `${STACK}new AlertformStack(app, "z", { project: "two" }); app.synth();`,
    { code: "project-conflict", construct: "z", line: 5 },
  ],
])("an app that %s is one error", async (_, main, problem) => {
  const { problems } = await load(main);
  expect(problems).toMatchObject([{ severity: "error", ...problem }]);
  expect(problems[0].message).not.toMatch(/^\s+at /m);
});

test.each([
  ["{}", "no-app"],
  ['{"app": "no-such-command-anywhere"}', "app-failed"],
  ['{"app": ', expect.any(String)],
])("a cdktf.json of %s is an error", async (settings, code) => {
  const { problems } = await load("", { "cdktf.json": settings });
  expect(problems).toMatchObject([{ severity: "error", code, file: "cdktf.json" }]);
});

test.each([
  ["a NUL", { app: "node\0 main.js" }, "holds a NUL character"],
  ["a context past the system's limit", { app: "true", context: { text: "x".repeat(3e6) } }, "too long"],
])("an app that cannot start, for %s, is an error at its command", async (_, settings, cause) => {
  const { problems } = await load("", { "cdktf.json": JSON.stringify(settings, null, 2) });
  const place = { file: "cdktf.json", line: 2, column: 10 };
  expect(problems).toMatchObject([{ code: "invalid-app", message: expect.stringContaining(cause), ...place }]);
});

test("a value list's file is read from the project's folder", async () => {
  const main = `import { ValueList } from "alertform";
    const stack = new AlertformStack(app, "shop");
    new ValueList(stack, "hosts", { name: "Hosts", description: "Ours", type: "keyword", valuesFile: "hosts.txt" });
    app.synth();`;
  const { resources, problems } = await load(main, { "hosts.txt": "b\na\n" });
  expect(problems).toEqual([]);
  expect(resources[0].spec.values).toEqual(["a", "b"]);
});
