import { csvLayout } from "./csv-layout";
import type { Report } from "./report";

const CSV_NAME = /\.[ct]sv(\.gz)?$/i;

/** What comes before the events hides their layout, and every line would then be reported for it. */
export function refusePreamble(head: string, report: Report): void {
  const text = head.trimStart();
  const line = head.slice(0, head.length - text.length).split("\n").length;
  if (text.startsWith("```"))
    report.stop(line, "invalid-event", "the events are inside a Markdown fence", "remove its first and last lines");
  const other = /\.(ya?ml|toml)$/i.exec(report.file)?.[1]?.toUpperCase().replace("YML", "YAML");
  if (other && !/^[{]|^\[\s*[{]/.test(text))
    report.stop(line, "invalid-event", `events cannot be read from ${other}`, "name a file of NDJSON, JSON or CSV");
  if (/^(#|\/[/*])/.test(text) && /^[[{]/m.test(text) && !CSV_NAME.test(report.file))
    report.stop(line, "invalid-event", "the file starts with a comment, which JSON does not allow", "remove it");
}

/** Goes by the content where it can, since standard input has no name and many a `.json` file is NDJSON. */
export function layoutOf(head: string, name: string): "lines" | "values" | "csv" {
  const [first = "", second = ""] = head.trimStart().split(/[\r\n]+/, 2);
  if (/^\[\s*([{\]]|$)/.test(first)) return "values";
  const isOpen = !first.trimEnd().endsWith("}");
  if (/^\{\s*"(took|hits|_scroll_id|pit_id)"/.test(first) && (isOpen || !second.startsWith("{"))) return "values";
  if (first.startsWith("{")) return isOpen && second !== "" && !second.startsWith("{") ? "values" : "lines";
  if (CSV_NAME.test(name)) return "csv";
  if (first.startsWith("[") && !second.startsWith("{")) return "values";
  if (first === "" || second.startsWith("{") || /\.(ndjson|jsonl?)(\.gz)?$/i.test(name)) return "lines";
  return /[,;\t|]/.test(first) || isTitledCsv(head) ? "csv" : "lines";
}

function isTitledCsv(head: string): boolean {
  const holdsJson = /^\s*\{/m.test(head.trimStart().slice(0, 4096));
  return !holdsJson && csvLayout(head).skipped > 0;
}
