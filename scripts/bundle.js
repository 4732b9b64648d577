// Builds the command as one file. Finding and reading some 400 modules would otherwise be most of a short run.
const { execFileSync } = require("node:child_process");
const { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { build } = require("esbuild");
const { BUNDLES, bytecodeFile } = require("../bin/load");
const pageAssets = require("./page-assets");

const ROOT = join(__dirname, "..");

/** Large, and loaded only by the commands that need them. */
const EXTERNAL = ["@elastic/*", "undici", "luxon", "moment", "hjson", "rrule", "re2js", "tsx", "alertform"];

/** zod's translations are most of its size, and its messages are never shown. */
const withoutLocales = {
  name: "without-locales",
  setup(builder) {
    builder.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({ contents: "" }));
  },
};

/** A command imports its machinery only once it runs, and help runs none. */
const withoutMachinery = {
  name: "without-machinery",
  setup(builder) {
    builder.onResolve({ filter: /^\./ }, ({ kind }) => (kind === "dynamic-import" ? { external: true } : undefined));
  },
};

function notices(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const texts = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(ROOT, folder, "package.json"), "utf8"));
    const file = readdirSync(join(ROOT, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(ROOT, folder, file), "utf8").trim() : ""}\n`;
  });
  return ["cli.js, help.js and part-worker.js include these packages.\n", ...texts].join(`\n${"-".repeat(80)}\n\n`);
}

/** lib/report/html/document.ts looks beside itself, which is one place in the bundle and another in tsc's output. */
async function writePageAssets() {
  const text = JSON.stringify(await pageAssets());
  for (const folder of ["dist", "dist/lib/report/html"]) {
    mkdirSync(join(ROOT, folder), { recursive: true });
    writeFileSync(join(ROOT, folder, "page-assets.json"), text);
  }
}

const SETTINGS = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  target: "node20",
  // Its CommonJS build requires its parts by names that a bundler cannot follow.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  external: EXTERNAL,
  supported: { "dynamic-import": false },
  // Names stay and lines are short, so that a stack trace or a profile can be read.
  minifyWhitespace: true,
  lineLimit: 200,
  logLevel: "error",
};

/** Returns the files that went into it. */
async function bundle(name, plugins) {
  // V8 would take the old bytecode for any source of the same length.
  rmSync(bytecodeFile(BUNDLES[name]), { force: true });
  const { metafile } = await build({
    ...SETTINGS,
    entryPoints: ["lib/cli/process.ts"],
    outfile: BUNDLES[name],
    banner: { js: "(function (module, exports, require, __filename, __dirname) {" },
    footer: { js: "})" },
    plugins,
    metafile: true,
  });
  execFileSync(process.execPath, [join(__dirname, "warm-up.js"), name], { stdio: ["ignore", "ignore", "inherit"] });
  return Object.keys(metafile.inputs);
}

async function bundleAll() {
  await writePageAssets();
  // lib/preview/events/threads.ts looks beside itself for it.
  await build({ ...SETTINGS, entryPoints: ["lib/preview/events/part-worker.ts"], outfile: "dist/part-worker.js" });
  await bundle("help", [withoutMachinery]);
  const inputs = await bundle("whole", [withoutLocales]);
  writeFileSync(join(ROOT, "dist/THIRD-PARTY-LICENSES.txt"), notices(inputs));
}

bundleAll().catch((thrown) => {
  console.error(thrown.message);
  process.exitCode = 1;
});
