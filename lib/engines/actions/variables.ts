import { asObject, asString, type Json, type JsonObject, omit, overlay } from "../../core/json";
import { camelCase, snakeCase } from "../../core/letter-case";
import { once } from "../../core/once";
import { isoTime } from "../../core/wording";
import type { Deployed } from "../deployment";
import { legacyFields } from "../merge/legacy";
import { nested } from "../templates/values";
import type { RunAlert } from "./model";
import { isDetection } from "./settings";
import { type Listed, MOST_DOCUMENTS, STATUSES, type Summary } from "./summary";

const DETECTION_TYPES = new Map<unknown, string>([
  ["query", "siem.queryRule"],
  ["saved_query", "siem.savedQueryRule"],
  ["eql", "siem.eqlRule"],
  ["esql", "siem.esqlRule"],
  ["threshold", "siem.thresholdRule"],
  ["new_terms", "siem.newTermsRule"],
  ["threat_match", "siem.indicatorRule"],
  ["machine_learning", "siem.mlRule"],
]);

/** The fields of a detection rule that the alerting framework keeps outside its params. */
const NOT_PARAMS = [
  ...["id", "name", "tags", "enabled", "interval", "actions", "throttle", "revision", "execution_summary"],
  ...["created_at", "created_by", "updated_at", "updated_by"],
];

const respelt = (object: JsonObject, spell: (key: string) => string): JsonObject =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [spell(key), value]));

/** Adds a member that is worked out only if a template reads it. */
function withLazy(object: JsonObject, key: string, make: () => Json): JsonObject {
  return Object.defineProperty(object, key, { get: once(make), enumerable: true });
}

function hitOf({ uuid, document = {} }: Listed): JsonObject {
  const hit = overlay({ _id: uuid }, nested(document));
  if (document["kibana.alert.rule.consumer"] !== "siem" || document["event.kind"] !== "signal") return hit;
  return withLazy(hit, "signal", () => asObject(nested(legacyFields(document)).signal));
}

function dataOf(alerts: readonly Listed[]): Json[] {
  return alerts
    .filter(({ document }) => document)
    .slice(0, MOST_DOCUMENTS)
    .map(hitOf);
}

type Subject = Pick<RunAlert, "id" | "uuid" | "group" | "groupName" | "flapping"> & { consecutiveMatches?: number };

/** What the templates of one rule can read. Links are empty, as on a Kibana with no public base URL. */
export class Variables {
  private readonly rule: JsonObject & { id: string };
  private readonly contextRule: JsonObject;
  private readonly detection: boolean;

  constructor({ kind, wire, serverId, space }: Pick<Deployed, "kind" | "wire" | "serverId" | "space">) {
    this.detection = isDetection(kind);
    const params = this.detection ? respelt(omit(wire, NOT_PARAMS), camelCase) : asObject(wire.params);
    const type = this.detection ? DETECTION_TYPES.get(wire.type) : wire.rule_type_id;
    const { name, tags = [] } = wire;
    const id = asString(wire.id) ?? serverId;
    this.rule = { params, id, name, type, spaceId: space, tags, url: "" };
    this.contextRule = overlay(respelt(params, snakeCase), { name, id });
  }

  ofAlert(now: number, alert: RunAlert, seesDocument: boolean): JsonObject {
    const base = this.base(now, alert);
    const variables = seesDocument ? overlay(hitOf(alert), base) : base;
    variables.state = this.detection ? { signals_count: 1 } : (alert.state ?? {});
    return withLazy(variables, "context", () =>
      this.detection ? this.context(() => [hitOf(alert)]) : alert.context(),
    );
  }

  ofSummary(now: number, summary: Summary): JsonObject {
    const { id } = this.rule;
    const alerts: JsonObject = {};
    const lists = STATUSES.map((status) => {
      const data = once(() => dataOf(summary[status].alerts));
      alerts[status] = withLazy({ count: summary[status].count }, "data", data);
      return data;
    });
    const all = once(() => lists.flatMap((data) => data()));
    const count = STATUSES.reduce((sum, status) => sum + summary[status].count, 0);
    alerts.all = withLazy({ count }, "data", all);
    const base = this.base(now, { id, uuid: id, group: "default", groupName: "Default", flapping: false });
    return overlay(base, { context: this.context(all), state: { signals_count: count }, alerts });
  }

  private context(alerts: () => Json[]): JsonObject {
    return withLazy({ rule: this.contextRule, results_link: "" }, "alerts", alerts);
  }

  private base(now: number, { id, uuid, group, groupName, flapping, consecutiveMatches = 0 }: Subject): JsonObject {
    const { rule } = this;
    return {
      alertId: rule.id,
      alertName: rule.name,
      spaceId: rule.spaceId,
      tags: rule.tags,
      params: rule.params,
      alertInstanceId: id,
      alertActionGroup: group,
      alertActionGroupName: groupName,
      date: isoTime(now),
      kibanaBaseUrl: "",
      rule,
      alert: { id, uuid, actionGroup: group, actionGroupName: groupName, flapping, consecutiveMatches },
    };
  }
}
