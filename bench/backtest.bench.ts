import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import type { PreviewResult } from "../lib/preview/results";
import { checkAgreement, duckdbVersion } from "./duckdb";
import { loadSql, ruleSql } from "./duckdb/sql";
import { writeEvents } from "./support/events";
import { inTempFolder, inTurns, runCli, runNode } from "./support/measure";
import { type Benchmark, show } from "./support/report";
import { shopEvents } from "./support/shop-events";
import { shopProject, shopRules } from "./support/shop-rules";

const EVENTS = 1_000_000;
const TURNS = 3;
const END = "2026-01-02T00:00:00Z";
const RUNS_PER_RULE = 1440;

export const run: Benchmark = () =>
  inTempFolder(async (folder) => {
    const version = duckdbVersion();
    const rules = shopRules();
    const documents = shopProject(rules).map((document) => stringify(document));
    writeFileSync(join(folder, "rules.yaml"), documents.join("---\n"));
    const bytes = writeEvents(join(folder, "events.ndjson"), shopEvents(EVENTS));
    const until = (end: string) => [
      "preview",
      "--events",
      "events.ndjson",
      "--from",
      "2026-01-01T00:01:00Z",
      "--to",
      end,
    ];
    const command = until(END);

    const result = JSON.parse((await runCli([...command, "--format", "json"], folder)).stdout) as PreviewResult;
    const whole = result.rules.filter(({ status, runs }) => status === "ok" && runs === RUNS_PER_RULE);
    if (whole.length !== rules.length) throw new Error(`only ${whole.length} rules made all their runs`);
    const fired = whole.filter(({ events }) => events.length > 0);
    const events = fired.reduce((sum, rule) => sum + rule.events.length, 0);

    const queries = rules.map((rule) => ruleSql(rule, Date.parse(END) / 60_000));
    writeFileSync(join(folder, "sql.txt"), JSON.stringify({ load: loadSql("events.ndjson", rules), queries }));
    const sql = [join(__dirname, "duckdb/run.js"), "sql.txt"];

    const [baseline, preview, twoRuns, duckdb, oneThread] = await inTurns(TURNS, [
      () => runNode([join(__dirname, "support/parse-lines.js"), "events.ndjson"], folder),
      () => runCli(command, folder),
      () => runCli(until("2026-01-01T00:02:00Z"), folder),
      () => runNode(sql, folder),
      () => runNode([...sql, "1"], folder),
    ]);
    const breaches = checkAgreement(rules, result, JSON.parse(duckdb.stdout));
    const runs = {
      "baseline: readline and JSON.parse": baseline,
      "alertform preview": preview,
      "alertform preview, two runs of each rule": twoRuns,
      [`DuckDB ${version}`]: duckdb,
      [`DuckDB ${version}, one thread`]: oneThread,
    };
    return {
      setting: `${rules.length} one-minute rules with lookbacks of 1 to 15 minutes, over 24 hours and ${show(EVENTS)} generated events of ${Math.round(bytes / EVENTS)} bytes on average. In ${show(rules.length * RUNS_PER_RULE)} runs, ${fired.length} of the rules fire, with ${show(events)} rule events and ${show(result.notifications.length)} notifications. DuckDB computes only the breaching rows, and all ${show(breaches)} agree. Each figure is a whole process, the median of ${TURNS}.`,
      runs: Object.entries(runs).map(([name, { seconds, peakMb }]) => ({
        Run: name,
        Seconds: seconds,
        "Times the baseline": seconds / baseline.seconds,
        "Peak MB": peakMb,
      })),
      targets: [
        { what: "Preview, times the baseline", value: preview.seconds / baseline.seconds, atMost: 3 },
        { what: "Preview, times DuckDB", value: preview.seconds / duckdb.seconds, atMost: 1 },
        { what: "Preview, times DuckDB on one thread", value: preview.seconds / oneThread.seconds, atMost: 1 },
      ],
    };
  });
