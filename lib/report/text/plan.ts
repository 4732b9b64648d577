import { hasErrors } from "../../core/problems";
import { count } from "../../core/wording";
import type { Action, Change, PlanResult } from "../../reconcile/results";
import type { TargetDescription } from "../../targets/target";
import { escapeText, quote } from "../escape";
import { fieldRows } from "../diff/fields";
import { renderRow } from "../diff/rows";
import { joinLines, type Style } from "../style";

const ACTIONS: readonly Action[] = ["create", "update", "replace", "delete"];
const FAILING_SHOWN = 20;

export function renderPlan(plan: PlanResult, style: Style): string {
  return joinLines([
    `${style.bold("Target:")} ${describeTarget(plan.target)}`,
    "",
    // Joined one by one, since lines take far more memory than their text.
    ...plan.changes.map((change) => joinLines(changeLines(change, style))),
    ...leftInPlaceLines(plan.left_in_place, style),
    ...failingLines(plan.failing, style),
    ...plan.notes.flatMap((note) => [escapeText(note), ""]),
    summaryLine(plan, style),
  ]);
}

export function describeTarget({ name, directory, kibana, elasticsearch, space }: TargetDescription): string {
  const places = [
    directory && `folder ${directory}`,
    kibana && `Kibana ${kibana}`,
    elasticsearch && `Elasticsearch ${elasticsearch}`,
    space && `space ${space}`,
  ].filter(Boolean);
  return escapeText(places.length > 0 ? `${name} (${places.join(", ")})` : name);
}

/** What a change's fields do not show. Escaped. */
export function remarksOf(change: Change): string[] {
  return [
    change.adopt && "adopted: it exists without an owner, and this write marks it as the project's",
    change.reason && escapeText(change.reason),
    change.action === "replace" &&
      `${change.reason ? "" : "this cannot change in place, so "}the object is deleted and created again`,
  ].filter((remark) => typeof remark === "string");
}

function changeLines(change: Change, style: Style): string[] {
  const sign = {
    create: `  ${style.green("+")}`,
    update: `  ${style.yellow("~")}`,
    replace: `${style.red("-")}/${style.green("+")}`,
    delete: `  ${style.red("-")}`,
  }[change.action];
  return [
    `${sign} ${style.bold(change.action)} ${title(change, style)}`,
    ...remarksOf(change).map((text) => renderRow({ sign: "#", text }, style)),
    ...change.fields.flatMap((field) => fieldRows(field).map((row) => renderRow(row, style))),
  ];
}

function title({ address, name }: { address: string; name?: string }, style: Style): string {
  return style.bold(escapeText(address)) + (name === undefined ? "" : ` (${quote(name)})`);
}

function leftInPlaceLines(objects: PlanResult["left_in_place"], style: Style): string[] {
  if (objects.length === 0) return [];
  return [
    `Left in place: ${count(objects.length, "object")} that the project owns and no longer declares.`,
    ...objects.map((object) => `  ${style.dim("=")} ${title(object, style)}`),
    `To delete ${objects.length === 1 ? "it" : "them"}, use --prune, or set "prune: true" in alertform.yaml.`,
    "",
  ];
}

function failingLines(rules: PlanResult["failing"], style: Style): string[] {
  if (rules.length === 0) return [];
  const shown = rules.slice(0, FAILING_SHOWN);
  return [
    `Failing: the last run of ${count(rules.length, "rule")} ended in an error.`,
    ...shown.map((rule) => `  ${style.red("!")} ${title(rule, style)}: ${quote(rule.reason)}`),
    ...(rules.length > shown.length ? [`  and ${rules.length - shown.length} more, which --format json lists`] : []),
    "",
  ];
}

function summaryLine({ summary, changes, problems }: PlanResult, style: Style): string {
  const refused = hasErrors(problems);
  if (changes.length === 0 && !refused) {
    return `${style.bold(style.green("No changes."))} ${count(summary.unchanged, "object")} unchanged.`;
  }
  const tally = [...ACTIONS.map((action) => `${summary[action]} to ${action}`), `${summary.unchanged} unchanged`];
  const verdict = refused ? ` ${style.bold(style.red("It has errors, and cannot be applied."))}` : "";
  return `${style.bold("Plan:")} ${tally.join(", ")}.${verdict}`;
}
