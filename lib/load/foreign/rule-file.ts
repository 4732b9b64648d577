import { asArray, asObject, getPath, isObject, type JsonObject, omit } from "../../core/json";
import { warning } from "../../core/problems";
import { type Documents, problemAt, type SourceDocument } from "../document";
import { detectionRuleFrom } from "./api-bodies";
import { restate } from "./restate";
import { fillPlaceholders, splitSetup, unwrapText } from "./rule-text";

/** These run once per rule run, and take no throttle. */
const SYSTEM_ACTIONS = new Set<unknown>([".cases", ".workflows"]);

/** A rule file of elastic/detection-rules. One with most of its fields missing is still a rule, with errors. */
export function isRuleFile({ rule, metadata }: JsonObject): boolean {
  if (!isObject(rule)) return false;
  return (rule.rule_id ?? rule.risk_score ?? asObject(metadata).maturity) !== undefined;
}

/** The `[rule]` table, as that repository's tooling would send it. */
export function readRuleFile(document: SourceDocument): Documents {
  const { metadata, transform, rule: table } = asObject(document.value);
  if (asObject(metadata).maturity === "deprecated") {
    const fix = "delete the file, or change its maturity to keep the rule";
    const finding = warning(
      "deprecated-rule",
      ["metadata", "maturity"],
      "this rule is deprecated, so it was skipped",
      fix,
    );
    return { documents: [], problems: [problemAt(document, finding)] };
  }

  const written = asObject(unwrapText(asObject(table)));
  const rule = written.threat_mappings === undefined ? { ...written } : omit(written, ["threat_mappings"]);
  const moved: Record<string, (string | number)[]> = {};
  if (typeof rule.note === "string" && isObject(transform)) rule.note = fillPlaceholders(rule.note, transform);
  const split = typeof rule.note === "string" && !rule.setup ? splitSetup(rule.note) : undefined;
  if (split) {
    Object.assign(rule, split);
    moved.setup = ["rule", "note"];
  }
  for (const threat of asArray(rule.threat)) if (isObject(threat)) threat.technique ??= [];
  for (const { frequency, action_type_id: type } of asArray(rule.actions).map(asObject)) {
    if (isObject(frequency) && !SYSTEM_ACTIONS.has(type)) frequency.throttle ??= null;
  }
  if (asObject(rule.new_terms).field === "new_terms_fields") {
    delete rule.new_terms;
    moved.new_terms_fields = ["rule", "new_terms", "value"];
    moved.history_window_start = ["rule", "new_terms", "history_window_start", 0, "value"];
    for (const field of ["new_terms_fields", "history_window_start"]) {
      const found = getPath(document.value, moved[field] ?? []);
      if (found === undefined) delete rule[field];
      else rule[field] = found;
    }
  }

  const message = "threat_mappings is no field of the API, so it is not sent";
  const unsent = warning("field-not-sent", ["rule", "threat_mappings"], message, "put the mapping to use under threat");
  return {
    // Nothing above shares a part or leaves a member undefined, so thousands of rules are spared a copy.
    documents: [{ ...restate(document, detectionRuleFrom(rule), ["rule"], moved), literal: document.literal }],
    problems: written.threat_mappings === undefined ? [] : [problemAt(document, { ...unsent, part: "key" })],
  };
}
