import { needEntry } from "../../core/memory";
import { counted, EVENTS } from "../memory";
import { coercionFor, isNumeric } from "./coerce";
import { DistinctValues } from "./distinct-values";
import { pointsOf } from "./geo";
import type { Definition } from "./mapping";
import type { Raw, RawColumn } from "./raw-column";
import { type Cell, type Column, isList, type Value } from "./table";

/** How the events of the input become the rows of the table. */
export interface Layout {
  size: number;
  /** The row of each event. Absent where the input was in order. */
  rowOf?: Int32Array;
}

/** Told of each value that the field's type cannot take, and of how many events have it. */
export type Refuse = (value: Raw | Raw[], events: number) => void;

/** Up to this many distinct numbers, a dictionary is smaller and lets each be tested once. */
const FEW_NUMBERS = 255;

export function nullColumn(size: number): Column {
  return { form: "dictionary", codes: new Uint8Array(size), cells: [null] };
}

/** Types what the events have under one name, once for each distinct cell. */
export function typedColumn(field: Definition, source: RawColumn, layout: Layout, refuse: Refuse): Column {
  let uses: Uint32Array | undefined;
  let current = 0;
  const convert = converter(field, (value) => {
    if (!uses) {
      uses = new Uint32Array(source.cellCount + 1);
      for (const code of source.codes.subarray(0, source.length)) (uses[code] as number)++;
    }
    refuse(value, uses[current] as number);
  });
  const isIso =
    field.type === "date" && (field.format === undefined || /^(strict_)?date_optional_time(\|\||$)/.test(field.format));
  const cellOf = (code: number) => {
    const time = isIso ? source.isoTime(code) : NaN;
    return Number.isNaN(time) ? convert(source.cell((current = code))) : time;
  };

  // The cells typed before one turned out not to be a plain number. Typing them again would count refusals twice.
  const typed = new Float64Array(
    field.type === "date" || (isNumeric(field.type) && source.cellCount > FEW_NUMBERS) ? source.cellCount + 1 : 0,
  );
  let code = 1;
  let odd: Cell | undefined;
  for (; code < typed.length && odd === undefined; code++) {
    const cell = cellOf(code);
    if (cell === null || typeof cell === "number") typed[code] = cell ?? NaN;
    else odd = cell;
  }
  if (typed.length > 0 && odd === undefined) return { form: "numbers", numbers: spreadNumbers(source, layout, typed) };

  const dictionary = new Dictionary();
  const recoded = new Uint32Array(source.cellCount + 1);
  for (let earlier = 1; earlier < code - 1; earlier++)
    recoded[earlier] = Number.isNaN(typed[earlier]) ? 0 : dictionary.codeOf(typed[earlier] as number);
  if (odd !== undefined) recoded[code - 1] = dictionary.codeOf(odd);
  for (; code <= source.cellCount; code++) recoded[code] = dictionary.codeOf(cellOf(code));
  return {
    form: "dictionary",
    codes: spread(source, layout, recoded, dictionary.newCodes(layout.size)),
    cells: dictionary.cells,
  };
}

/**
 * For a field whose values come from several names, or from none. `partsOf` gives an event's values under each name.
 */
export function gatheredColumn(
  field: Definition,
  partsOf: (event: number) => Raw[][],
  layout: Layout,
  refuse: Refuse,
): Column {
  const convert = converter(field, (value) => refuse(value, 1));
  const dictionary = new Dictionary();
  const codes = new Uint32Array(layout.size);
  for (let event = 0; event < layout.size; event++) {
    const parts = partsOf(event);
    if (parts.every((part) => part.length === 0)) continue;
    let cell: Cell;
    if (field.type === "geo_point") {
      const points = pointsOf(parts);
      if (points.includes(undefined)) refuse(parts.flat(), 1);
      cell = cellFrom(points.filter((point) => point !== undefined));
    } else cell = convert(parts.length === 1 ? (parts[0] as Raw[]) : parts.flat());
    codes[layout.rowOf ? (layout.rowOf[event] as number) : event] = dictionary.codeOf(cell);
  }
  const narrow = dictionary.newCodes(layout.size);
  narrow.set(codes);
  return { form: "dictionary", codes: narrow, cells: dictionary.cells };
}

function converter(field: Definition, refuse: (value: Raw) => void): (cell: Raw | Raw[]) => Cell {
  const coerce = coercionFor(field);
  const fallback =
    field.nullValue === undefined || typeof field.nullValue === "object" ? null : (coerce(field.nullValue) ?? null);
  const one = (raw: Raw): Value | null => {
    if (raw === null || (raw === "" && isNumeric(field.type))) return fallback;
    const value = coerce(raw);
    if (value === undefined) refuse(raw);
    return value ?? null;
  };
  return (cell) => (Array.isArray(cell) ? cellFrom(cell.map(one).filter((value) => value !== null)) : one(cell));
}

const cellFrom = (values: Value[]): Cell => (values.length > 1 ? values : (values[0] ?? null));

/** Apart from `spread`, since a loop that meets one kind of array is several times faster. */
function spreadNumbers(
  { codes, rows, length }: RawColumn,
  { size, rowOf }: Layout,
  byCode: Float64Array,
): Float64Array {
  const numbers = new Float64Array(size);
  if (length < size) numbers.fill(NaN);
  for (let entry = 0; entry < length; entry++) {
    const event = rows ? (rows[entry] as number) : entry;
    numbers[rowOf ? (rowOf[event] as number) : event] = byCode[codes[entry] as number] as number;
  }
  return numbers;
}

function spread<T extends Uint8Array | Uint16Array | Uint32Array>(
  { codes, rows, length }: RawColumn,
  { rowOf }: Layout,
  byCode: Uint32Array,
  into: T,
): T {
  for (let entry = 0; entry < length; entry++) {
    const event = rows ? (rows[entry] as number) : entry;
    into[rowOf ? (rowOf[event] as number) : event] = byCode[codes[entry] as number] as number;
  }
  return into;
}

/** A Map cannot tell -0 from 0, but a double field can. */
const NEGATIVE_ZERO = Symbol();

class Dictionary {
  readonly cells: Cell[] = [null];
  private readonly texts = new DistinctValues();
  private readonly codesOfTexts = [0];
  private readonly singles = new Map<Value | symbol, number>();
  private readonly lists = new Map<Value | symbol, number>();

  codeOf(cell: Cell): number {
    if (cell === null) return 0;
    counted(cell, EVENTS);
    if (typeof cell === "string") return (this.codesOfTexts[this.texts.add(cell)] ??= this.cells.push(cell) - 1);
    const known = isList(cell) ? this.lists : this.singles;
    const key = isList(cell)
      ? JSON.stringify(cell.map((value) => (Object.is(value, -0) ? "-0" : String(value))))
      : Object.is(cell, -0)
        ? NEGATIVE_ZERO
        : cell;
    let code = known.get(key);
    if (code === undefined) {
      needEntry(known.size, EVENTS);
      known.set(key, (code = this.cells.push(cell) - 1));
    }
    return code;
  }

  newCodes(size: number): Uint8Array | Uint16Array | Uint32Array {
    const count = this.cells.length;
    return count <= 2 ** 8 ? new Uint8Array(size) : count <= 2 ** 16 ? new Uint16Array(size) : new Uint32Array(size);
  }
}
