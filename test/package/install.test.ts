import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { availableParallelism } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { tempFolder, writeFiles } from "../support/folders";

const CHECKOUT = resolve(__dirname, "../..");
const INSTALL_MS = 600_000;
const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];

// `npm run` lends this checkout's tools and settings to its children, and a user has neither.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/i.test(name)),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.startsWith(CHECKOUT))
    .join(delimiter),
};

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${status}\n${error ?? stdout + stderr}`);
  return stdout;
}

/** The working tree as a new repository, so that building it leaves this checkout's dist/ alone. */
function repository() {
  const copy = tempFolder();
  const files = execFileSync("git", ["ls-files", "-zco", "--exclude-standard"], { cwd: CHECKOUT, encoding: "utf8" });
  for (const file of files.split("\0")) {
    if (file && existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(copy, file));
  }
  run(copy, "git", "init", "-q");
  run(copy, "git", "add", ".");
  run(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "-qm",
    "Copy",
    "--no-gpg-sign",
  );
  return copy;
}

function tarball() {
  const copy = repository();
  symlinkSync(join(CHECKOUT, "node_modules"), join(copy, "node_modules"));
  return join(copy, run(copy, "npm", "pack", "--silent").trim().split("\n").at(-1));
}

describe.each([
  ["npm pack", tarball],
  ["a git URL", () => `git+${pathToFileURL(repository())}`],
])("installed from %s", (_source, make) => {
  let host;
  let bin;
  const summary = (cwd, ...args) => JSON.parse(run(cwd, bin, ...args, "--format", "json")).summary;

  /** The YAML starter, with ten minutes of a busy host. */
  function starter() {
    const busy = (_, minute) => ({
      "@timestamp": `2026-03-02T09:0${minute}:00Z`,
      "host.name": "web-1",
      "system.cpu.total.norm.pct": 0.95,
    });
    const lines = Array.from({ length: 10 }, busy).map((event) => JSON.stringify(event));
    const project = tempFolder({ "events/cpu.ndjson": lines.join("\n") });
    run(project, bin, "init");
    return project;
  }

  beforeAll(() => {
    host = tempFolder({ "package.json": '{"private": true}' });
    run(host, "npm", ...INSTALL, make());
    bin = join(host, "node_modules/.bin/alertform");
  }, INSTALL_MS);

  test.each([[[]], [["--typescript"]]])("init %j applies with no install between", (flags) => {
    const project = tempFolder();
    run(project, bin, "init", ...flags);
    expect(summary(project, "apply", "--auto-approve", "--strict")).toEqual({ done: 3, failed: 0, skipped: 0 });
    expect(summary(project, "plan", "--detailed-exitcode")).toMatchObject({ unchanged: 3 });
  });

  test("both starters declare the same resources", () => {
    const [yaml, typescript] = [[], ["--typescript"]].map((flags) => {
      const project = tempFolder();
      run(project, bin, "init", ...flags);
      return run(project, bin, "synth", "--project", "same");
    });
    expect(typescript).toBe(yaml);
  });

  test(
    "the TypeScript starter installs this package, type-checks and plans",
    () => {
      const project = tempFolder();
      run(project, bin, "init", "--typescript");
      expect(JSON.parse(readFileSync(join(project, "package.json"), "utf8")).dependencies.alertform).toMatch(
        /^(git\+)?file:/,
      );
      run(project, "npm", ...INSTALL);
      run(project, "npm", "run", "typecheck");
      expect(run(project, "npm", "run", "plan")).toContain("3 to create");
    },
    INSTALL_MS,
  );

  test.each([
    ["commonjs", 'const { AlertRule, plan } = require("alertform")'],
    ["module", 'import { AlertRule, plan } from "alertform"'],
  ])("loads as %s, with named exports", (type, load) => {
    const script = `${load}; console.log(typeof AlertRule, typeof plan)`;
    expect(run(host, process.execPath, `--input-type=${type}`, "-e", script)).toBe("function function\n");
  });

  test.each([
    ["commonjs", 'const alertform = require("alertform")'],
    ["module", 'import * as alertform from "alertform"'],
  ])("as %s, queries, merges, previews, and plans with events", (type, load) => {
    const script = `${load};
      const { runQuery, mergeHit, preview, plan } = alertform;
      const [path, events] = [process.argv[1], ["metrics-cpu=" + process.argv[1] + "/events/cpu.ndjson"]];
      Promise.all([preview(path, { events }), plan(path, { events, target: "local" })]).then(([replay, { impact }]) => {
        const { values } = runQuery({ language: "esql", query: "FROM a | STATS SUM(n)", events: [{ n: 2 }, { n: 3 }] });
        const merged = mergeHit({ _source: { a: 1 }, fields: { b: [2] } });
        console.log(JSON.stringify([values, merged, replay.notifications.length, impact.gained.alerts]));
      })`;
    const printed = run(host, process.execPath, `--input-type=${type}`, "-e", script, starter());
    expect(JSON.parse(printed)).toEqual([[[5]], { a: 1, b: 2 }, 2, 1]);
  });

  // The command is one bundled file, which no other test runs.
  describe("each command and format", () => {
    const EVENTS = "--events metrics-cpu=events/cpu.ndjson";
    const PAGE = /^<!doctype html>.*<script/is;
    const RUNS = {
      "init new": { text: "Wrote the project" },
      validate: { text: "Valid: 3", sarif: '"2.1.0"', github: "Valid: 3" },
      synth: { text: "high-cpu", terraform: "elasticstack" },
      [`plan ${EVENTS}`]: { text: "Gained: 1 alert", markdown: "raised 1 alert", html: PAGE },
      "apply --auto-approve": { text: "Complete: 3 done" },
      "import new": { text: "Passed over (3): already declared" },
      "destroy --auto-approve --allow-mass-delete": { text: "Complete: 3 done" },
      [`preview ${EVENTS}`]: { text: "1 episode", markdown: "### Preview: 1 alert", html: PAGE },
      test: { text: "Passed: 2", markdown: "Tests: 2 passed", junit: "<testcase" },
      [`query ROW\tn=6*7 ${EVENTS}`]: { text: "42" },
      capacity: { text: /keeps up/i, html: PAGE },
    };

    test.each(Object.entries(RUNS))(
      "%s",
      (line, formats) => {
        const args = [...line.split(" "), ...(line.startsWith("init") ? [] : ["--target", "local:.alertform/shared"])];
        const offered = /--format .*?choices: (.*?), default/.exec(
          run(host, bin, args[0], "--help").replace(/\s+/g, " "),
        );
        expect(JSON.parse(`[${offered[1]}]`)).toEqual([...Object.keys(formats), "json"]);
        for (const [format, text] of Object.entries({ ...formats, json: '"problems": [' })) {
          const project = starter();
          if (/^(import|destroy)/.test(line)) run(project, bin, "apply", "--auto-approve", ...args.slice(-2));
          expect(run(project, bin, ...args, "--format", format)).toMatch(text);
        }
      },
      60_000,
    );

    test("none is left out", () => {
      const listed = run(host, bin, "--help").match(/(?<=^ {2})\w+(?= \[options)/gm);
      expect(listed.sort()).toEqual(
        Object.keys(RUNS)
          .map((line) => line.split(" ")[0])
          .sort(),
      );
    });

    // Between them, these load the packages that the bundle leaves outside.
    test.each([
      ["esql", 'FROM m | WHERE host.name RLIKE "w.*" | EVAL d = DATE_FORMAT("yyyy", @timestamp) | LIMIT 1'],
      ["eql", 'any where host.name regex "w.*"'],
      ["kql", "host.name: w*"],
      ["lucene", "host.name:/w.*/"],
      ["dsl", '{"range": {"@timestamp": {"gte": "2026-03-02||/d", "time_zone": "Europe/Paris"}}}'],
    ])("a query in %s", (language, query) => {
      expect(run(starter(), bin, "query", query, "--language", language, "--events", "events/cpu.ndjson")).toContain(
        "web-1",
      );
    });
  });

  test("a file large enough for several threads reads as it does from a pipe", () => {
    const line = (_, n) => JSON.stringify({ "@timestamp": 1767225600000 + n, n, odd: n % 2, text: "x".repeat(700) });
    const cwd = tempFolder({ "e.ndjson": Array.from({ length: 100_000 }, line).join("\n") });
    writeFiles(cwd, { "count.js": 'process.on("worker", (one) => one.on("message", (part) => console.log(!!part)))' });
    const query = ["query", "FROM * | STATS COUNT(*), SUM(n) BY odd | SORT odd", "--format", "json", "--events"];
    const piped = run(cwd, "sh", "-c", 'cat e.ndjson | "$0" "$@" -', bin, ...query);
    expect(JSON.parse(piped).values).toEqual([
      [50_000, 2_499_950_000, 0],
      [50_000, 2_500_000_000, 1],
    ]);
    const printed = run(cwd, process.execPath, "-r", "./count.js", bin, ...query, "e.ndjson");
    expect(printed).toBe((availableParallelism() > 1 ? "true\n" : "") + piped);
  }, 60_000);

  test("npm's prepare step, which runs when a project links to the package, leaves it working", () => {
    run(join(host, "node_modules/alertform"), "npm", "run", "prepare");
    expect(run(host, bin, "--version")).toMatch(/^\d+\.\d+\.\d+/);
  });

  test("--help loads none of the machinery", () => {
    writeFiles(host, { "list.js": 'process.on("exit", () => console.log(Object.keys(require.cache).join("\\n")))' });
    const packages = run(host, process.execPath, "-r", "./list.js", bin, "--help").match(/(?<=node_modules\/)[^/]+/g);
    expect([...new Set(packages)].sort()).toEqual(["alertform"]);
  });

  test("large output arrives whole through a pipe, and a closed pipe is quiet", () => {
    const project = tempFolder();
    run(project, bin, "init");
    const rule = readFileSync(join(project, "rules/high-cpu.yaml"), "utf8");
    const rules = Array.from({ length: 1000 }, (_, index) => rule.replace("id: high-cpu", `id: r${index}`));
    writeFiles(project, { "many.yaml": rules.join("---\n").replaceAll("High CPU", (_, at) => `Rule ${at}`) });
    expect(summary(project, "plan").create).toBe(1003);
    expect(run(project, "sh", "-c", '{ "$0" plan | head -c 7; } 2>&1', bin)).toBe("Target:");
  });
});
