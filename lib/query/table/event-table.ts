import { compareText, type JsonObject } from "../../core/json";
import { firstWhere } from "../../core/lists";
import { kept } from "../../core/once";
import type { Problem } from "../../core/problems";
import { contentOf, METADATA, objectsAt } from "./event";
import { fieldColumn, type Source } from "./field-values";
import { fieldsResponse } from "./fields-response";
import { Ids } from "./ids";
import { Indices } from "./indices";
import { looksLikeSeconds } from "./loose-times";
import { ancestorsOf } from "./names";
import { RawEvents } from "./raw-events";
import { Schema, type TableOptions } from "./schema";
import { type Cell, type Column, type EventTable, type Field, type Hit, type NestedTable, type Rows } from "./table";
import { orderByTime, reordered, type TimeOrder } from "./time-order";
import { gatheredColumn, nullColumn } from "./typed-column";

/** What an event without an index shows as its `_index`. */
export const NO_INDEX = "events";

export function tableOf(raw: RawEvents, options: TableOptions): EventTable {
  const column = raw.column("_index");
  // By code, so the first stands for no index.
  const indices = Array.from({ length: (column?.cellCount ?? 0) + 1 }, (_, code) =>
    code === 0 ? undefined : String(column?.cell(code)),
  );
  const used = column?.length === raw.size ? indices.slice(1) : indices;
  const indexOf = (event: number) => indices[column?.codeAt(event) ?? 0];
  return new Table({ raw, schema: new Schema(raw, used, options), indexOf, warnings: new Map() }, [...new Set(used)]);
}

class Table implements EventTable {
  readonly size: number;
  readonly timeField: string;
  readonly all: Rows;
  private readonly order: TimeOrder = { times: new Float64Array() };
  private readonly columns = new Map<string, Column>();
  private readonly fieldLists = new Map<string, Field[]>();
  private readonly indices: Indices;
  private readonly nestedTables = new Map<string, NestedTable | undefined>();
  /** By name: 1 for each index where an event has it. */
  private readonly occurrences = new Map<string, Uint8Array>();
  /** By name and indices. */
  private readonly holders = new Map<string, boolean>();
  private nulls: Column | undefined;
  private knownIds: Ids | undefined;

  constructor(
    private readonly source: Source,
    indices: readonly (string | undefined)[],
    /** Of the nested objects that are the rows, if they are not events. */
    private readonly path?: string,
  ) {
    this.size = source.raw.size;
    this.timeField = source.schema.timeField;
    this.all = new Int32Array(this.size);
    for (let row = 0; row < this.size; row++) this.all[row] = row;
    this.indices = new Indices(indices, this.all, (row) => source.indexOf(this.eventIn(row)));
    if (path !== undefined) return;

    const field = source.schema.definition(this.timeField);
    const times = this.column(this.timeField);
    this.order = orderByTime(times, this.size, field?.type === "date_nanos");
    this.columns.clear();
    this.knownIds = undefined;
    this.columns.set(this.timeField, reordered(times, this.order));
    if (field?.origin === "mapping" && field.format === undefined && looksLikeSeconds(this.order.times[0] ?? 0))
      source.warnings.set("", {
        severity: "warning",
        code: "epoch-seconds",
        message: `the mapping reads numbers in "${this.timeField}" as milliseconds, which puts events in the early 1970s`,
        fix: "if they are seconds, give the field the format epoch_second",
      });
  }

  fields(indices?: readonly string[]): readonly Field[] {
    return kept(this.fieldLists, indices?.join() ?? "", () => {
      const { raw, schema } = this.source;
      const chosen = this.indices.matching(indices ?? []);
      const names = new Set<string>();
      for (const mapping of new Set(chosen.flatMap((place) => schema.mappingsOf(this.indices.names[place]))))
        for (const name of mapping.definitions.keys()) names.add(name);
      for (const name of raw.names()) {
        if (METADATA.includes(name) || raw.isSkipped(name)) continue;
        if (chosen.length === this.indices.names.length ? raw.column(name) : this.occursIn(name, chosen))
          names.add(schema.holderOf(name) ?? name);
      }
      return [...names].sort(compareText).flatMap((name) => schema.definition(name) ?? []);
    });
  }

  field(name: string): Field | undefined {
    return this.source.schema.definition(name);
  }

  column(name: string): Column {
    return this.columns.get(name) ?? kept(this.columns, name, () => this.build(name));
  }

  nested(path: string): NestedTable | undefined {
    return kept(this.nestedTables, path, () => {
      const { raw, schema, indexOf } = this.source;
      if (!schema.isNested(path) || (this.path !== undefined && !ancestorsOf(path).includes(this.path)))
        return undefined;
      // Columns do not record which values shared an object, so the events that have any are read again.
      const holds = new Uint8Array(this.size);
      for (const name of raw.names().filter((other) => `${other}.`.startsWith(`${path}.`))) {
        if (raw.isSkipped(name)) holds.fill(1);
        else for (const event of this.eventsWith(name)) holds[event] = 1;
      }
      const objects: JsonObject[] = [];
      const parents: number[] = [];
      const inner = new RawEvents((row) => objects[row] as JsonObject);
      for (const row of this.all.filter((one) => holds[this.eventIn(one)])) {
        const { _source, fields } = contentOf(raw.reread(this.eventIn(row)));
        const own = objectsAt(_source, path);
        for (const object of own.length > 0 ? own : objectsAt(fields, path)) {
          objects.push({ [path]: object });
          parents.push(row);
          inner.add({ [path]: object });
        }
      }
      const source = {
        ...this.source,
        raw: inner,
        indexOf: (row: number) => indexOf(this.eventIn(parents[row] as number)),
      };
      return { table: new Table(source, this.indices.names, path), parents: Int32Array.from(parents) };
    });
  }

  rowsIn(indices: readonly string[]): Rows {
    return this.indices.rowsIn(indices);
  }

  hasIndex(pattern: string): boolean {
    return this.indices.matching([pattern]).length > 0;
  }

  indexNames(): readonly string[] {
    return this.indices.names.map((index) => index ?? NO_INDEX).sort(compareText);
  }

  hasValues(name: string, indices: readonly string[]): boolean {
    const field = this.field(name);
    if (!field)
      return this.fields().some((below) => below.name.startsWith(`${name}.`) && this.hasValues(below.name, indices));
    return kept(this.holders, `${name}\n${this.indices.matching(indices).join()}`, () => this.holds(field, indices));
  }

  variety(name: string): number {
    const { raw, schema } = this.source;
    const field = schema.definition(name);
    const own = field?.target ?? field?.parent ?? name;
    return raw.isSkipped(own) ? this.size : (raw.column(own)?.cellCount ?? 0);
  }

  firstAtOrAfter(time: number): number {
    const { times } = this.order;
    return firstWhere(times.length, (row) => (times[row] as number) >= time);
  }

  hit(row: number): Hit {
    return { _index: this.indexOf(row), _id: this.idOf(row), ...contentOf(this.source.raw.reread(this.eventIn(row))) };
  }

  searchHit(row: number): Hit {
    const { raw, schema, indexOf } = this.source;
    const hit = raw.sharesEvents ? structuredClone(this.hit(row)) : this.hit(row);
    hit.fields ??= fieldsResponse(schema, indexOf(this.eventIn(row)), hit._source);
    return hit;
  }

  indexOf(row: number): string {
    return this.source.indexOf(this.eventIn(row)) ?? NO_INDEX;
  }

  get hasIds(): boolean {
    return this.source.raw.column("_id") !== undefined;
  }

  idOf(row: number): string {
    return this.ids.of(row);
  }

  rowsWithId(id: string): readonly number[] {
    return this.ids.rowsWith(id);
  }

  warnings(): Problem[] {
    return [...this.source.warnings].sort(([a], [b]) => compareText(a, b)).map(([, problem]) => problem);
  }

  private build(name: string): Column {
    const { schema, warnings } = this.source;
    const field = schema.definition(name);
    if (field?.target !== undefined) return this.column(field.target);
    const layout = { size: this.size, rowOf: this.order.rowOf };
    if (name === "_id" && !this.source.raw.column(name)) {
      const cells: Cell[] = [null];
      for (let row = 0; row < this.size; row++) cells.push(this.idOf(row));
      return { form: "dictionary", codes: new Uint32Array(this.all).map((row) => row + 1), cells };
    }
    if (field && METADATA.includes(name)) {
      const valueOf = (row: number) => (name === "_id" ? this.idOf(row) : this.indexOf(row));
      return gatheredColumn(
        field,
        (row) => [[valueOf(row)]],
        { size: this.size },
        () => {},
      );
    }
    if (!field && this.source.raw.column(name) && !schema.isDynamic(name))
      warnings.set(name, {
        severity: "warning",
        code: "unindexed-field",
        message: `events have "${name}", but the mapping does not index it, so queries cannot see it`,
        fix: "declare the field in the mapping",
      });
    if (!field || field.nestedIn !== this.path) return (this.nulls ??= nullColumn(this.size));
    const other = schema.conflicts.get(name);
    if (other)
      warnings.set(`${name}\n`, {
        severity: "warning",
        code: "conflicting-types",
        message: `"${name}" is ${field.type} in one index and ${other} in another, and was read as ${field.type} in all`,
        fix: "give it one type, or load each index's events on their own",
      });
    return fieldColumn(this.source, field, layout);
  }

  private holds({ name, nestedIn }: Field, indices: readonly string[]): boolean {
    const table = nestedIn === undefined ? this : this.nested(nestedIn)?.table;
    const column = table?.column(name);
    if (!table || !column || (column.form === "dictionary" && column.cells.length === 1)) return false;
    const rows = table.rowsIn(indices);
    if (column.form === "numbers") {
      for (let at = 0; at < rows.length; at++) if (!Number.isNaN(column.numbers[rows[at] as number])) return true;
    } else for (let at = 0; at < rows.length; at++) if (column.codes[rows[at] as number] !== 0) return true;
    return false;
  }

  private eventIn(row: number): number {
    return this.order.eventOf?.[row] ?? row;
  }

  private get ids(): Ids {
    return (this.knownIds ??= new Ids(this.source.raw.column("_id"), this.order, this.size));
  }

  private eventsWith(name: string): Int32Array | Uint32Array {
    const column = this.source.raw.column(name);
    return (column?.rows ?? this.all).subarray(0, column?.length ?? 0);
  }

  private occursIn(name: string, chosen: readonly number[]): boolean {
    const found = kept(this.occurrences, name, () => this.indices.marksOf(this.eventsWith(name), this.order.rowOf));
    return chosen.some((place) => found[place] === 1);
  }
}
