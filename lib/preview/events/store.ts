import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { parseExact } from "../../core/exact-json";
import type { JsonObject } from "../../core/json";
import { firstWhere } from "../../core/lists";
import { needMemoryToParse } from "../../core/memory";
import { AlertformError } from "../../core/problems";
import { EVENTS } from "../../query/memory";
import { grown } from "../../query/table/bytes";

export interface FileOnDisk {
  path: string;
  /** As problems show it. */
  name: string;
  modified: number;
  /** Where its text starts, after any byte order mark. */
  start: number;
  /** Of its text. */
  size: number;
}

/** Where some events are in a file's text. */
export interface Places {
  offsets: Uint32Array;
  lengths: Uint32Array;
}

const BLOCK_BYTES = 2 ** 20;

/** Remembers where the text of each event is, in a file or in memory, since objects would take many times the room. */
export class EventStore {
  private size = 0;
  private offsets: Uint32Array = new Uint32Array(1024);
  private lengths: Uint32Array = new Uint32Array(1024);
  private readonly runs: { firstRow: number; holder: FileOnDisk | Buffer }[] = [];
  private block = Buffer.alloc(0);
  private used = 0;

  point(holder: FileOnDisk | Buffer, offset: number, length: number): void {
    if (this.runs[this.runs.length - 1]?.holder !== holder) this.runs.push({ firstRow: this.size, holder });
    if (this.size === this.offsets.length) [this.offsets, this.lengths] = [grown(this.offsets), grown(this.lengths)];
    this.offsets[this.size] = offset;
    this.lengths[this.size++] = length;
  }

  /** Undefined unless that file holds all the events. */
  placesIn(file: FileOnDisk): Places | undefined {
    if (this.runs.some(({ holder }) => holder !== file)) return undefined;
    return { offsets: this.offsets.subarray(0, this.size), lengths: this.lengths.subarray(0, this.size) };
  }

  pointAll(file: FileOnDisk, { offsets, lengths }: Places): void {
    for (let at = 0; at < offsets.length; at++) this.point(file, offsets[at] as number, lengths[at] as number);
  }

  keep(bytes: Buffer, start: number, end: number): void {
    if (this.used + end - start > this.block.length)
      [this.block, this.used] = [Buffer.allocUnsafe(Math.max(BLOCK_BYTES, end - start)), 0];
    this.point(this.block, this.used, end - start);
    this.used += bytes.copy(this.block, this.used, start, end);
  }

  read(row: number): JsonObject {
    const { runs } = this;
    const run = runs[firstWhere(runs.length, (at) => (runs[at]?.firstRow as number) > row) - 1];
    const holder = run?.holder as FileOnDisk | Buffer;
    const [offset, length] = [this.offsets[row] as number, this.lengths[row] as number];
    const bytes = Buffer.isBuffer(holder)
      ? holder.subarray(offset, offset + length)
      : readAgain(holder, offset, length);
    const text = bytes.toString();
    needMemoryToParse(text, EVENTS);
    return parseExact(text) as JsonObject;
  }
}

function readAgain({ path, name, modified, start }: FileOnDisk, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let descriptor: number | undefined;
  let cause: unknown;
  try {
    descriptor = openSync(path, "r");
    if (fstatSync(descriptor).mtimeMs === modified && readSync(descriptor, bytes, 0, length, start + offset) === length)
      return bytes;
  } catch (thrown) {
    cause = thrown;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  throw new AlertformError(
    { code: "events-changed", message: `${name} changed while it was in use`, fix: "run again on a copy of it" },
    { cause },
  );
}
