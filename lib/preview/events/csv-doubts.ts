import type { Json } from "../../core/json";
import { ecsField, isEcsField } from "../../query/table/ecs";
import { holdsTime } from "./csv-cells";
import type { Report } from "./report";

/** 1,5 or 1.200,50 or 1,200 or 1 200. */
const LOCAL_NUMBER =
  /^-?(\d{1,20},\d{1,20}|\d{1,3}([, '\u00a0\u202f]\d{3}){1,6}([.,]\d{1,20})?|\d{1,3}(\.\d{3}){1,6},\d{1,20})$/;
const THOUSANDS_POINT = /^-?[1-9]\d{0,2}\.\d{3}$/;
/** Such as 1.50, which is kept as text until its column is typed. */
const DECIMAL = /^-?(0|[1-9]\d*)\.\d+([eE][+-]?\d+)?$/;
/** 14/03/2026 or 14.03.2026 or 2026/03/14 or 14 Mar 2026, with any time of day. */
const LOCAL_DATE =
  /^(\d\d?[/-]\d\d?[/-]\d{4}|\d\d\.\d\d\.\d{4}|\d{4}\/\d\d?\/\d\d?|\d\d?[ -][A-Z][a-z]{2}[ -]\d{4})($|,? \d\d?:\d\d)/;
/** Such as 007: a code, which is meant to be text. */
const PADDED = /^0\d+$/;
const WORD_LIST = /^[^\s,]+(, [^\s,]+)+$/;
const WHOLE_TYPES = new Set<unknown>(["long", "integer", "short", "byte"]);
const PLAIN_NUMBERS = "if it is a number, write it with a decimal point and no separators";

/** Warns of what one column of a CSV file may mean otherwise than it is read, which would make a query miss. */
export class ColumnDoubts {
  private numbers = 0;
  private times = 0;
  private texts = 0;
  private firstText: { text: string; line: number } | undefined;
  private ambiguous = false;

  constructor(
    private readonly name: string,
    private readonly separator: string,
    private readonly report: Report,
  ) {}

  checkName(line: number): void {
    const { name } = this;
    const usual = name.toLowerCase();
    if (usual === name || !/[.@]/.test(name) || !isEcsField(usual)) return;
    const message = `the header has "${name}", which a query for "${usual}" does not find`;
    this.report.warn(line, "field-case", message, "write field names in lower case, as ECS does");
  }

  checkCell(text: string, value: Json, line: number): void {
    if (typeof value === "number" || typeof value === "bigint" || DECIMAL.test(text)) {
      this.numbers++;
      // Spreadsheets separate cells with semicolons where the comma is the decimal mark.
      if (THOUSANDS_POINT.test(text) && (this.separator === ";" || WHOLE_TYPES.has(ecsField(this.name)?.type)))
        this.warnOfNumber(line, text, "was read as having a decimal point", "if it marks thousands, remove it");
    } else if (typeof value === "string" && holdsTime(value) && value[4] === "-") {
      this.times++;
    } else if (typeof value === "string" && !PADDED.test(value)) {
      this.texts++;
      this.firstText ??= { text, line };
      if (LOCAL_NUMBER.test(value)) this.warnOfNumber(line, value, "was read as text", PLAIN_NUMBERS);
      else if (this.texts === 1 && LOCAL_DATE.test(value)) this.warnOfDate(line, value);
    }
  }

  /** Discover joins a list with commas, and nothing tells that from one value that has them. */
  checkList(value: Json, line: number): void {
    if (typeof value !== "string" || value.length > 1000 || !WORD_LIST.test(value)) return;
    const message = `${JSON.stringify(value.slice(0, 80))} in ${JSON.stringify(this.name)} was read as one value`;
    const fix = 'if it is a list, write it as ["a","b"], or export the events as JSON';
    this.report.warn(line, "ambiguous-list", message, fix, this.name);
  }

  /** One `n/a` makes a keyword of a column of numbers, and then 9 is greater than 10. */
  finish(firstEventLine: number | undefined): void {
    const { name, firstText, numbers, times, texts } = this;
    if (!firstText || texts > Math.max(numbers, times) || this.ambiguous || isEcsField(name)) return;
    const shown = JSON.stringify(firstText.text.slice(0, 80));
    const message = `${JSON.stringify(name)} holds ${times > numbers ? "times" : "numbers"} but also ${shown}, so without a mapping all are compared as text`;
    const fix = "empty such cells, or give the field a type";
    const mayBeHeader = texts === 1 && firstText.line === firstEventLine;
    const title = mayBeHeader ? "if this row is the header, remove the title above it; otherwise " : "";
    this.report.warn(firstText.line, "mixed-column", message, title + fix, name);
  }

  /** A field of ECS has a type, and what does not fit that is reported when it is read. */
  private warnOfDate(line: number, text: string): void {
    if (isEcsField(this.name)) return;
    this.ambiguous = true;
    const message = `${JSON.stringify(text.slice(0, 80))} in ${JSON.stringify(this.name)} is not an ISO date, so it is read as one only if a mapping gives its format`;
    this.report.warn(line, "ambiguous-date", message, "write times as 2026-01-31T12:00:00Z", this.name);
  }

  private warnOfNumber(line: number, text: string, outcome: string, fix: string): void {
    if (this.ambiguous) return;
    this.ambiguous = true;
    this.report.warn(line, "ambiguous-number", `"${text}" in ${JSON.stringify(this.name)} ${outcome}`, fix, this.name);
  }
}
