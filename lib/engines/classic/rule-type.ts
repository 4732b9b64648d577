import type { JsonObject } from "../../core/json";
import type { Deployed } from "../deployment";
import type { Reads, RunnerContext } from "../engine";

/** Kibana's default for `xpack.alerting.rules.run.alerts.max`. */
export const ALERT_LIMIT = 1000;

/** A group that meets the rule's condition in one run. */
export interface Report {
  id: string;
  value: number;
  /** The group's values, by dotted field. */
  grouping?: JsonObject;
  /** Builds their documents, so call it only for an action. */
  hits?: () => JsonObject[];
}

/** What is said of an alert in one run. */
export interface Description {
  /** The type's own part of the alert document. Always the same keys. */
  fields: JsonObject;
  context(): JsonObject;
  /** More of the document, which costs too much to build unless an action reads it. */
  copied?(): JsonObject;
}

interface Evaluation {
  /** With distinct ids, those that matter most first. */
  reports: readonly Report[];
  /** `met` is false where the report is of an earlier run, and the condition no longer holds. */
  describe(report: Report, met: boolean): Description;
  /** What templates see as `state`, beside the alert's start and duration. */
  alertState?(): JsonObject;
  /** Given to the next run. */
  memory?: JsonObject;
}

export interface TypeContext extends Pick<RunnerContext, "source" | "warn"> {
  /** False where no action could show them. */
  wantsHits: boolean;
}

export type Evaluate = (now: number, memory: JsonObject) => Promise<Evaluation>;

/** One `rule_type_id`. It says which groups meet the condition; the lifecycle, documents and actions are shared. */
export interface ClassicType {
  /** As Kibana shows it. */
  name: string;
  producer: string;
  /** The action group of an active alert. */
  group: { id: string; name: string };
  /** Both may throw as a `Source` does. */
  reads(params: JsonObject): Reads;
  prepare(rule: Deployed, context: TypeContext): Evaluate;
}
