import { rule } from "../load/support";
import { cli } from "../support/cli";
import { tempFolder } from "../support/folders";

const VALUE = "http://me:s3cret-word@127.0.0.1:1";

async function run(line, env, files = {}) {
  const result = await cli(line.split(" "), { cwd: tempFolder({ "a.yaml": rule(), ...files }), env });
  expect(result.stdout + result.stderr).not.toMatch(/s3cret|127\.0/);
  return result;
}

test.each([
  ["KIBANA_URL", "KIBANA_ENDPOINT"],
  ["KIBANA_HOST", "KIBANA_ENDPOINT"],
  ["KIBANA_ENDPOINTS", "KIBANA_ENDPOINT"],
  ["KIBANA_ENPOINT", "KIBANA_ENDPOINT"],
  ["kibana_endpoint", "KIBANA_ENDPOINT"],
  ["DR_KIBANA_URL", "KIBANA_ENDPOINT"],
  ["ELASTICSEARCH_URL", "ELASTICSEARCH_ENDPOINTS"],
  ["ELASTICSEARCH_ENDPOINT", "ELASTICSEARCH_ENDPOINTS"],
  ["ES_HOSTS", "ELASTICSEARCH_ENDPOINTS"],
  ["CLOUD_ID", "ELASTIC_CLOUD_ID"],
])("a plan with %s warns, and names %s", async (name, meant) => {
  expect(await run("plan", { [name]: VALUE })).toMatchObject({
    code: 0,
    stderr:
      `warning: the target is the local folder: ${name} is set, but is not read [local-target]\n` +
      `  fix: set ${meant}, or pass --target local if you mean the folder\n`,
  });
});

test.each(["apply --auto-approve", "destroy --auto-approve", "import copy"])("%s warns once", async (line) => {
  const { stderr } = await run(line, { KIBANA_URL: VALUE });
  expect(stderr.match(/\[local-target\]/g)).toHaveLength(1);
});

test.each([
  ["KIBANA_API_KEY is set, but no endpoint is", { KIBANA_API_KEY: "s3cret-word" }, {}],
  ["KIBANA_ENDPOINT is in .env, which is not loaded", {}, { ".env": `A=1\r\nexport KIBANA_ENDPOINT=${VALUE}\r\n` }],
])("a plan warns that %s", async (cause, env, files) => {
  expect(await run("plan", env, files)).toMatchObject({ code: 0, stderr: expect.stringContaining(cause) });
});

test.each([
  ["the folder is asked for", "plan --target local", { KIBANA_URL: VALUE }, {}],
  ["the variable is empty", "plan", { KIBANA_URL: "", KIBANA_ENDPOINT: "" }, {}],
  ["the variables are no addresses", "plan", { KIBANA_VERSION: "9", ES_JAVA_OPTS: "-Xmx1g", DATABASE_URL: VALUE }, {}],
  ["the line of .env is a comment", "plan", {}, { ".env": `# KIBANA_ENDPOINT=${VALUE}\n` }],
])("nothing is said when %s", async (_, line, env, files) => {
  expect(await run(line, env, files)).toMatchObject({ code: 0, stderr: "" });
});

test.each([
  ["plan", { CI: "true" }],
  ["plan --target elastic", {}],
  ["preview --live", {}],
])("the failure of %s with %j names both variables", async (line, env) => {
  expect(await run(line, { ...env, ELASTICSEARCH_ENDPOINT: VALUE })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("fix: set ELASTICSEARCH_ENDPOINTS, since ELASTICSEARCH_ENDPOINT is not read"),
  });
});
