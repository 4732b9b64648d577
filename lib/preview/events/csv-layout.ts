import { holdsTime } from "./csv-cells";

const SEPARATORS = [",", ";", "\t", "|"];
const MOST_TITLE_LINES = 10;
const NAMES_THE_TIMESTAMP = /(^|[,;\t|]) *"?'?@timestamp"? *($|[,;\t|])/;
const NAMES_A_TIME = /time|date|created|ingested|start|end$|when|^ts$|_at$/i;

/** What separates the cells of a CSV file that starts with `head`, and how many lines come before its header. */
export function csvLayout(head: string): { separator: string; skipped: number } {
  const declared = /^"?sep=(.)"?\1*[\r\n]/i.exec(head)?.[1];
  const lines = head.split(/\r\n?|\n/);
  const top = declared ? 1 : 0;
  const skipped = aboveTimestamp(lines) ?? top + aboveOtherTime(lines.slice(top), declared);
  return { separator: declared ?? separatorOf(lines.slice(skipped).join("\n")), skipped };
}

/** The lines above the row that names `@timestamp`. One that has a time, or follows an event, is not the header. */
function aboveTimestamp(lines: string[]): number | undefined {
  const at = lines.slice(0, MOST_TITLE_LINES + 1).findIndex((line) => NAMES_THE_TIMESTAMP.test(line));
  if (at <= 0) return at === 0 ? 0 : undefined;
  const isEvent = (line: string) => line.split(/[,;\t|]"?|^"/).some(holdsTime);
  return lines.slice(1, at + 1).some(isEvent) || !lines.slice(at + 1).some(isEvent) ? undefined : at;
}

/** The lines above a row of names that has a time below one of them, unless those lines may hold the header. */
function aboveOtherTime(lines: string[], declared: string | undefined): number {
  for (const [at, line] of lines.slice(0, MOST_TITLE_LINES + 1).entries()) {
    // A quoted cell goes on, so the next line is no row.
    if (line.split('"').length % 2 === 0) break;
    const separator = declared ?? separatorOf(line);
    const names = cellsOf(line, separator);
    if (names.some((name) => holdsTime(name) || /^-?[\d.,]+$/.test(name))) continue;
    const next = lines.slice(at + 1).find((below) => /[^\s,;|"]/.test(below));
    const event = cellsOf(next ?? "", separator);
    const column = event.findIndex(holdsTime);
    const name = names[column];
    if (!name || event.length > names.length) continue;

    // A row as wide may be the header, above an event whose time is "n/a". Then only the names tell.
    const isTitle = (cells: string[]) =>
      cells.length < names.length ||
      (NAMES_A_TIME.test(name) && !cells.some((cell) => holdsTime(cell) || isTimeName(cell)));
    if (at > 0 && lines.slice(0, at).every((above) => isTitle(cellsOf(above, separator)))) return at;
  }
  return 0;
}

const isTimeName = (cell: string) => NAMES_A_TIME.test(cell) && cell.split(" ").length <= 2;

/** Good enough to tell rows apart. The empty cells that a spreadsheet pads a row with are left out. */
function cellsOf(line: string, separator: string): string[] {
  const unquoted = line.replace(/"([^"]*)"/g, (_, text: string) => text.replaceAll(separator, " "));
  const cells = unquoted.split(separator).map((cell) => cell.trim());
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

function separatorOf(head: string): string {
  const header =
    head
      .replace(/"[^"]*"/g, "x")
      .trimStart()
      .split(/[\r\n]/, 1)[0] ?? "";
  return SEPARATORS.reduce((best, other) => (header.split(other).length > header.split(best).length ? other : best));
}
