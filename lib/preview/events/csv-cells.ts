import { parseExact } from "../../core/exact-json";
import type { Json } from "../../core/json";
import { ecsField } from "../../query/table/ecs";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
export const DISCOVER_TIME = /^([A-Z][a-z]{2}) (\d\d?), (\d{4}) @ (\d\d:\d\d:\d\d(?:\.\d+)?)$/;

/** Whether a cell looks like a date, an epoch or a time of Discover's. */
export function holdsTime(text: string): boolean {
  return /^(\d{4}-\d\d-\d\d([T ]\d|$)|\d{10})| @ \d\d:/.test(text);
}

/** The value of one cell, or undefined if it is empty. Discover writes values as it shows them. */
export function cellValue(name: string, text: string, fromDiscover: boolean): Json | undefined {
  if (text === "") return undefined;
  if (fromDiscover) {
    // It puts an apostrophe before what a spreadsheet would take for a formula.
    text = text.replace(/^'(?=[-+=@])/, "");
    if (text === "-" || text === "(null)") return undefined;
    if (text === "(empty)" || text === "(blank)") return "";
    const time = isoOf(text);
    if (time) return time;
    if (/^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text)) text = text.replaceAll(",", "");
    // Commas also occur inside values, so only what ECS declares as a list is split.
    if (text.includes(", ") && ecsField(name)?.normalize?.includes("array")) return text.split(", ");
  }
  if (name === "_id" || name === "_index") return text;
  if (text === "true" || text === "false") return text === "true";
  // As spreadsheets and PowerShell write them.
  if (/^(TRUE|FALSE|True|False)$/.test(text) && (ecsField(name)?.type ?? "boolean") === "boolean")
    return text[0] === "T";
  // Only a number that prints as it was written, so that a keyword such as 007 or 1.10 keeps its text.
  if (/^-?[1-9]\d{0,19}$/.test(text) || (String(Number(text)) === text && Number.isFinite(Number(text))))
    return parseExact(text);
  // A spreadsheet's 5E-01, or Python's 1e-05. Without its sign, the exponent may be part of a code.
  if (/^-?[1-9][eE][+-]\d\d$/.test(text)) return Number(text);
  if (/^(\["|\[-?\d)/.test(text) || (text.startsWith("{") && ecsField(name)?.type === "geo_point")) {
    try {
      if (!isProse(name)) return parseExact(text);
    } catch {
      // It only starts like JSON.
    }
  }
  return text;
}

const isProse = (name: string) =>
  name === "event.original" || ["match_only_text", "wildcard"].includes(ecsField(name)?.type ?? "");

function isoOf(text: string): string | undefined {
  const [, name = "", day = "", year, time] = DISCOVER_TIME.exec(text) ?? [];
  const month = MONTHS.indexOf(name) + 1;
  return month > 0 ? `${year}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}T${time}Z` : undefined;
}
