import { mkdir } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import writeFileAtomic from "write-file-atomic";
import type { Service } from "../clients/client";
import { hashJson } from "../core/hash";
import { asObject, type Json, type JsonObject } from "../core/json";
import { LIMITS } from "../core/limits";
import { needCopy, needJson, needMemoryToParse } from "../core/memory";
import { AlertformError, messageOf } from "../core/problems";
import type { ServerFacts } from "../kinds/kind";
import { kindNamed, KINDS } from "../kinds/registry";
import { DEFAULT_SPACE } from "../kinds/resource";
import { readText } from "../load/read-text";
import { PLAN } from "./memory";
import type { Plan } from "./plan";
import type { PlanResult } from "./results";
import type { Session } from "./session";
import { type HeldStep, hold } from "./staleness";

const FORMAT = "alertform-plan";
const VERSION = 1;

/** The file: the plan as `--format json` prints it, and what applying it needs. */
interface PlanFile extends PlanResult {
  format: typeof FORMAT;
  project: string;
  /** Where each service's objects are. The plan is good for no other place. */
  locations: Partial<Record<Service, string>>;
  facts: ServerFacts;
  steps: (Omit<HeldStep, "kind"> & { kind: string })[];
}

type SavedPlan = Pick<PlanFile, "project" | "locations" | "facts"> & { result: PlanResult; steps: HeldStep[] };

function checksumOf(content: Json): string {
  needCopy(content, PLAN);
  needJson(content, PLAN);
  return hashJson(content);
}

export async function savePlan(file: string, { result, steps, facts }: Plan, { name, target }: Session): Promise<void> {
  const content: PlanFile = {
    format: FORMAT,
    ...result,
    project: name,
    locations: { kibana: target.location("kibana"), elasticsearch: target.location("elasticsearch") },
    facts,
    steps: steps.map((step) => ({ ...hold(step, facts), kind: step.kind.name })),
  };
  const checksum = checksumOf(content as unknown as Json);
  const text = `${JSON.stringify({ ...content, checksum }, null, 2)}\n`;
  // Found out now, and not once it has been approved.
  if (Buffer.byteLength(text) > LIMITS.planBytes) {
    const message = `the saved plan would be over ${LIMITS.planBytes / 2 ** 20} MiB`;
    throw new AlertformError({ code: "too-large", message, fix: PLAN.fix });
  }
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFileAtomic(file, text);
  } catch (thrown) {
    const message = `the plan cannot be saved: ${messageOf(thrown)}`;
    throw new AlertformError({ code: "cannot-write", message, fix: "give --out a file that you may write" });
  }
}

export function readPlan(file: string, cwd: string): SavedPlan {
  const refuse = (code: string, message: string, fix: string) => new AlertformError({ code, file, message, fix });
  const source = readText(resolve(cwd, file), cwd, LIMITS.planBytes);
  if ("severity" in source) throw new AlertformError([source]);
  needMemoryToParse(source.text, { ...PLAN, file });
  let parsed: JsonObject = {};
  try {
    parsed = asObject(JSON.parse(source.text));
  } catch {
    // Refused below, like any other file that is not a plan.
  }
  const { checksum, ...content } = parsed;
  if (content.format !== FORMAT) {
    throw refuse(
      "not-a-plan",
      "this is not a saved plan, or it is cut short",
      "save one with: alertform plan --out FILE",
    );
  }
  if (content.version !== VERSION) {
    const message = `the plan has format version ${JSON.stringify(content.version)}, and this alertform reads ${VERSION}`;
    throw refuse("newer-format", message, "upgrade alertform, or plan again");
  }
  // What was reviewed and what is written are separate parts of the file, so an edit must not part them.
  if (checksum !== checksumOf(content))
    throw refuse("damaged-plan", "the plan was altered after it was saved", "plan again");

  const { format, project, locations, facts, steps, ...result } = content as unknown as PlanFile;
  const unknown = steps.find((step) => !KINDS.some(({ name }) => name === step.kind));
  if (unknown) throw refuse("newer-format", `this alertform has no kind "${unknown.kind}"`, "upgrade alertform");
  return { result, project, locations, facts, steps: steps.map((step) => ({ ...step, kind: kindNamed(step.kind) })) };
}

/** Refuses a plan that was made for another project, server, folder or space. */
export function checkBinding({ result, project, locations, steps }: SavedPlan, { name, target }: Session): void {
  const used = new Set(steps.map(({ kind }) => kind.service));
  const services = (["kibana", "elasticsearch"] as const).filter(
    (service) => used.has(service) || (locations[service] && target.location(service)),
  );
  const bindings = [
    ["target type", result.target.type, target.description.type],
    ...services.map((service) => ["target", locations[service], target.location(service) ?? `no ${service} endpoint`]),
    ["space", result.target.space ?? DEFAULT_SPACE, target.description.space ?? DEFAULT_SPACE],
    ["project", project, name],
  ];
  for (const [what, planned, current] of bindings) {
    if (planned === current) continue;
    throw new AlertformError({
      code: "wrong-target",
      message: `the plan was made for the ${what} ${planned}, not ${current}`,
      fix: `apply it where it was made (--target ${result.target.name}), or plan again`,
    });
  }
}
