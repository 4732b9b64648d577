import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { detectionRule } from "./support/detection-rules";
import { EVENTS_START, writeEvents } from "./support/events";
import { inTempFolder, inTurns, runCli } from "./support/measure";
import type { Benchmark, Report } from "./support/report";
import { alertformFiles } from "./support/rule-tests";
import { shopEvents } from "./support/shop-events";
import { shopProject, shopRules } from "./support/shop-rules";

const FACTOR = 10;
const TURNS = 3;

interface Job {
  unit: string;
  /** The smaller size. */
  size: number;
  /** Writes the input, and returns the command and a part of what it prints when it has done it all. */
  write(folder: string, size: number): { command: string[]; success: string };
}

const JOBS: Record<string, Job> = {
  preview: {
    unit: "events",
    size: 1_000_000,
    write(folder, size) {
      const documents = shopProject(shopRules()).map((document) => stringify(document));
      writeFileSync(join(folder, "rules.yaml"), documents.join("---\n"));
      writeEvents(join(folder, "events.ndjson"), shopEvents(size));
      // At a million events to the day, the runs grow with the events.
      const range = [60_000, size * 86.4].map((ms) => new Date(EVENTS_START + Math.round(ms)).toISOString());
      const command = ["preview", "--events", "events.ndjson", "--from", range[0], "--to", range[1]];
      return { command, success: `${size.toLocaleString("en")} events` };
    },
  },
  validate: {
    unit: "rules",
    size: 1500,
    write(folder, size) {
      for (let n = 0; n < size; n++) {
        const document = { kind: "detection_rule", ...detectionRule(n) };
        writeFileSync(join(folder, `rule-${n}.yaml`), stringify(document, { lineWidth: 0 }));
      }
      return { command: ["validate", "--format", "json"], success: `"resources": ${size},` };
    },
  },
  test: {
    unit: "tests",
    size: 100,
    write(folder, size) {
      for (const [name, text] of Object.entries(alertformFiles(size))) writeFileSync(join(folder, name), text);
      return { command: ["test"], success: `pass  busy-${size - 1}\n` };
    },
  },
};

/** Start-up and warm-up favour the larger job, so this catches what is plainly worse than linear, not a slight bend. */
export const run: Benchmark = async () => {
  const report: Report = {
    setting: `Each job at its usual size, and at ten times that. Each figure is a whole process, the median of ${TURNS}.`,
    runs: [],
    targets: [],
  };
  for (const [name, job] of Object.entries(JOBS)) {
    const sizes = [job.size, job.size * FACTOR];
    const [small, large] = await inTempFolder((folder) =>
      inTurns(
        TURNS,
        sizes.map((size) => prepare(job, size, folder)),
      ),
    );
    for (const [at, { seconds, peakMb }] of [small, large].entries()) {
      report.runs.push({
        Run: name,
        Size: `${sizes[at].toLocaleString("en")} ${job.unit}`,
        Seconds: seconds,
        "Peak MB": peakMb,
      });
    }
    report.targets.push(
      { what: `Time of ${name}, ten times the ${job.unit}`, value: large.seconds / small.seconds, atMost: FACTOR },
      { what: `Memory of ${name}, ten times the ${job.unit}`, value: large.peakMb / small.peakMb, atMost: FACTOR },
    );
  }
  return report;
};

function prepare(job: Job, size: number, parent: string) {
  const folder = join(parent, String(size));
  mkdirSync(folder);
  const { command, success } = job.write(folder, size);
  return async () => {
    const run = await runCli(command, folder);
    if (!run.stdout.includes(success))
      throw new Error(`${command[0]} did not say ${success}:\n${run.stdout.slice(-2000)}`);
    return run;
  };
}
