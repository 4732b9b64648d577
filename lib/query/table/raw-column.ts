import { parseExact } from "../../core/exact-json";
import { firstWhere } from "../../core/lists";
import { GROWTH, grown, viewOf } from "./bytes";
import { CellTexts } from "./cell-texts";
import { isoTimeOfBytes } from "./iso-bytes";
import type { Value } from "./table";

/** A value as an event has it, before any type applies. */
export type Raw = Value | null;

/** A column as it passes between threads. */
export interface ColumnPart {
  bytes: Uint8Array;
  ends: Uint32Array;
  codes: Uint32Array;
  rows: Uint32Array | undefined;
}

const QUOTE = 0x22;
const POINT = 0x2e;
/** With this many cells, a column in which most are new stops looking for repeats. */
const TRIAL_CELLS = 1 << 15;
/** Up to this many cells stay in the processor's cache. More are looked up in batches, which bring them in once. */
const FEW_CELLS = 1 << 10;
const [BATCH_CELLS, BATCH_BYTES] = [1 << 15, 1 << 20];

let scratch = Buffer.alloc(1024);
let scratchView = viewOf(scratch);

/**
 * What the events hold under one name, as JSON text: a value, or a list of them. Nothing is decoded until it is read,
 * so a field that no query uses costs only its bytes. Equal cells usually share a code.
 */
export class RawColumn {
  /** How many events have the field. */
  length = 0;
  codes: Uint32Array = new Uint32Array(4);
  /** The event of each entry of `codes`. Absent while every event so far has had the field. */
  rows: Uint32Array | undefined;
  lastRow = -1;

  private readonly texts = new CellTexts();
  private seeksRepeats = true;
  /** The cells after this many, and the entries from that one on, await their batch. */
  private settledCells = 0;
  private settledEntries = 0;
  private last: { value: Raw; code: number } | undefined;

  /** Codes run from 1 to this. */
  get cellCount(): number {
    return this.texts.count;
  }

  /** Neighbouring events often share a value, which is then written out only once. */
  addValue(row: number, value: Raw, textOf: (value: Raw) => string): void {
    if (this.last && Object.is(this.last.value, value)) return this.addCode(row, this.last.code);
    this.addText(row, textOf(value));
    this.last = { value, code: this.codes[this.length - 1] as number };
  }

  addText(row: number, json: string): void {
    if (scratch.length < json.length * 3) scratchView = viewOf((scratch = Buffer.alloc(json.length * 3)));
    this.add(row, scratchView, 0, scratch.write(json));
  }

  /** Rows must ascend, and the bytes must be valid JSON. */
  add(row: number, source: DataView, start: number, end: number): void {
    const { texts, settledCells } = this;
    if (settledCells < FEW_CELLS) {
      this.addCode(row, texts.intern(source, start, end));
      this.settledCells = texts.count;
      this.settledEntries = this.length;
      return;
    }
    const code = texts.append(source, start, end);
    this.addCode(row, code);
    if (!this.seeksRepeats) return;
    const bytes = (texts.ends[code] as number) - (texts.ends[settledCells] as number);
    if (code - settledCells >= BATCH_CELLS || bytes >= BATCH_BYTES) this.settle();
  }

  /** Gives the latest cells the codes of their equals. Codes that were read before are then void. */
  settle(): void {
    const { texts, codes, settledCells, length } = this;
    if (!this.seeksRepeats || settledCells === texts.count) return;
    const recoded = texts.internAfter(settledCells);
    for (let entry = this.settledEntries; entry < length; entry++) {
      const code = codes[entry] as number;
      if (code > settledCells) codes[entry] = recoded[code - settledCells - 1] as number;
    }
    [this.settledCells, this.settledEntries, this.last] = [texts.count, length, undefined];
    if (texts.count < TRIAL_CELLS || texts.count <= length * 0.6) return;
    this.seeksRepeats = false;
    texts.forgetHashes();
  }

  toPart(): ColumnPart {
    this.settle();
    const { texts, codes, rows, length } = this;
    const ends = texts.ends.subarray(0, texts.count + 1);
    const bytes = texts.bytes.subarray(0, ends.at(-1));
    return { bytes, ends, codes: codes.subarray(0, length), rows: rows?.subarray(0, length) };
  }

  /** Adds the entries of later events, whose rows count from `firstRow`. */
  append({ bytes, ends, codes, rows }: ColumnPart, firstRow: number): void {
    const cellsBefore = this.texts.count;
    this.texts.appendAll(bytes, ends);
    const first = this.length;
    if (codes.length === 0) return;
    if (rows || firstRow !== first) this.rows ??= positionsOf(this.codes);
    this.length += codes.length;
    if (this.length > this.codes.length) this.growPast(this.length);
    addInto(this.codes, first, codes, cellsBefore);
    if (this.rows) addInto(this.rows, first, rows ?? positionsOf(codes), firstRow);
    this.lastRow = firstRow + (rows?.at(-1) ?? codes.length - 1);
    this.settle();
  }

  private addCode(row: number, code: number): void {
    const entry = this.length++;
    if (entry === this.codes.length) this.growPast(entry);
    if (this.rows === undefined && row !== entry) this.rows = positionsOf(this.codes);
    if (this.rows !== undefined) this.rows[entry] = row;
    this.lastRow = row;
    this.codes[entry] = code;
  }

  private growPast(entries: number): void {
    this.codes = grown(this.codes, entries * GROWTH);
    this.rows &&= grown(this.rows, entries * GROWTH);
  }

  /** 0 if the event does not have the field. */
  codeAt(row: number): number {
    const { rows } = this;
    if (rows === undefined) return row < this.length ? (this.codes[row] as number) : 0;
    const entry = firstWhere(this.length, (at) => (rows[at] as number) >= row);
    return entry < this.length && rows[entry] === row ? (this.codes[entry] as number) : 0;
  }

  cell(code: number): Raw | Raw[] {
    const { bytes, ends } = this.texts;
    const start = ends[code - 1] as number;
    const end = ends[code] as number;
    if (bytes[start] === QUOTE) {
      const text = bytes.toString("utf8", start + 1, end - 1);
      return text.includes("\\") ? (JSON.parse(`"${text}"`) as string) : text;
    }
    const short = this.shortNumber(code);
    if (short >= 0) return short;
    const cell = parseExact(bytes.toString("utf8", start, end)) as Raw | Raw[];
    return Array.isArray(cell) ? cell.map(asWritten) : asWritten(cell);
  }

  /** A short cut for the usual spelling of a time. NaN for any other cell. */
  isoTime(code: number): number {
    const { bytes, ends } = this.texts;
    const start = ends[code - 1] as number;
    return bytes[start] === QUOTE ? isoTimeOfBytes(bytes, start + 1, (ends[code] as number) - 1) : NaN;
  }

  /** One for at most 15 digits and a point, where a single division rounds as a parser would. -1 for any other cell. */
  private shortNumber(code: number): number {
    const { bytes, ends } = this.texts;
    const end = ends[code] as number;
    let at = ends[code - 1] as number;
    if (end - at > 15) return -1;
    let number = 0;
    let scale = 0;
    for (; at < end; at++) {
      const digit = (bytes[at] as number) - 0x30;
      if (digit >= 0 && digit <= 9) {
        number = number * 10 + digit;
        scale *= 10;
      } else if (bytes[at] === POINT) scale = 1;
      else return -1;
    }
    return scale === 0 ? number : number / scale;
  }
}

const positionsOf = (codes: Uint32Array) => codes.map((_, entry) => entry);

function addInto(target: Uint32Array, start: number, source: Uint32Array, amount: number): void {
  for (let at = 0; at < source.length; at++) target[start + at] = (source[at] as number) + amount;
}

/** So that 1e18 and 1000000000000000000 are one value. */
function asWritten(raw: Raw): Raw {
  return typeof raw === "number" && Math.abs(raw) >= 2 ** 53 && Math.abs(raw) < 1e21 ? BigInt(String(raw)) : raw;
}
