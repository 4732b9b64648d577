import type { JsonObject } from "../../core/json";
import { LIMITS } from "../../core/limits";
import { AlertformError } from "../../core/problems";
import { leavesOf, METADATA } from "./event";
import { type ColumnPart, type Raw, RawColumn } from "./raw-column";

/** Events as they pass between threads. */
export interface RawPart {
  size: number;
  columns: Map<string, ColumnPart | null>;
  /** The memory that they take. */
  bytes: number;
}

/** Events in the order of the input, taken apart into columns but not yet typed. */
export class RawEvents {
  size = 0;
  /** Whether `reread` gives the same object each time, which must then not be changed. */
  sharesEvents = false;
  /** Names from a format with no types of its own, such as CSV, where "1.50" is a number. */
  readonly untyped = new Set<string>();
  /** Null for a name whose values were skipped. */
  private readonly columns = new Map<string, RawColumn | null>();

  constructor(
    /** Gives an event again, as it was given. */
    readonly reread: (row: number) => JsonObject,
    /** Which names to keep. A wrong "no" costs time, never an answer. */
    private readonly wanted: (name: string) => boolean = () => true,
  ) {}

  add(event: JsonObject): void {
    const names = Object.keys(event);
    if (names.every((name) => isOwnLeaf(name, event[name]))) {
      for (const name of names) this.open(name)?.addValue(this.size, event[name] as Raw, valueText);
    } else for (const [name, values] of leavesOf(event)) this.open(name)?.addText(this.size, textOf(values));
    this.size++;
  }

  /** Gives the last event an `_index` or `_id`, unless it has its own. */
  setDefault(name: string, value: string | undefined): void {
    if (value === undefined) return;
    const column = this.open(name) as RawColumn;
    if (column.lastRow < this.size - 1) column.addText(this.size - 1, JSON.stringify(value));
  }

  /** The column to write to, or null if its values are not wanted. */
  open(name: string): RawColumn | null {
    let column = this.columns.get(name);
    if (column !== undefined) return column;
    if (this.columns.size >= LIMITS.eventFields)
      throw new AlertformError({
        code: "too-many-fields",
        message: `the events have more than ${LIMITS.eventFields} distinct fields`,
        fix: "remove the objects that use data, such as ids, as keys",
      });
    column = METADATA.includes(name) || this.wanted(name) ? new RawColumn() : null;
    this.columns.set(name, column);
    return column;
  }

  toPart(): RawPart {
    const columns = new Map([...this.columns].map(([name, column]) => [name, column && column.toPart()]));
    const sizeOf = ({ bytes, ends, codes }: ColumnPart) => bytes.length + ends.byteLength + 2 * codes.byteLength;
    const bytes = [...columns.values()].reduce((sum, column) => sum + (column ? sizeOf(column) : 0), 0);
    return { size: this.size, columns, bytes };
  }

  /** Whether its fields and these together are within the limit. */
  hasRoomFor({ columns }: RawPart): boolean {
    return new Set([...this.columns.keys(), ...columns.keys()]).size <= LIMITS.eventFields;
  }

  /** Adds events that were read with the same `wanted`. */
  append({ size, columns }: RawPart): void {
    for (const [name, part] of columns) {
      const column = this.open(name);
      if (part) column?.append(part, this.size);
    }
    this.size += size;
  }

  names(): string[] {
    return [...this.columns.keys()];
  }

  isSkipped(name: string): boolean {
    return this.columns.get(name) === null;
  }

  /** Undefined if no event has the field. */
  column(name: string): RawColumn | undefined {
    let column = this.columns.get(name);
    if (column === null) {
      this.columns.set(name, (column = new RawColumn()));
      for (let row = 0; row < this.size; row++) {
        const values = leavesOf(this.reread(row)).get(name);
        if (values) column.addText(row, textOf(values));
      }
    }
    column?.settle();
    return column?.length ? column : undefined;
  }
}

/** An event of only such members needs no flattening. */
function isOwnLeaf(name: string, value: unknown): boolean {
  if (typeof value === "string") return true;
  return (typeof value === "number" || typeof value === "boolean") && !METADATA.includes(name);
}

function textOf(values: Raw[]): string {
  return values.length === 1 ? valueText(values[0] as Raw) : `[${values.map(valueText).join()}]`;
}

function valueText(value: Raw): string {
  if (typeof value === "bigint") return String(value);
  if (value === Infinity || value === -Infinity) return value > 0 ? "1e999" : "-1e999";
  return Object.is(value, -0) ? "-0" : (JSON.stringify(value) ?? "null");
}
