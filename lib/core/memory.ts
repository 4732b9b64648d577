import { constants } from "node:buffer";
import type * as Os from "node:os";
import type * as V8 from "node:v8";
import type * as Vm from "node:vm";
import type { Problem } from "./problems";

/* eslint-disable @typescript-eslint/no-require-imports -- a small job never looks at its memory, and starts sooner */
const v8 = () => require("node:v8") as typeof V8;
const vm = () => require("node:vm") as typeof Vm;
const os = () => require("node:os") as typeof Os;
/* eslint-enable @typescript-eslint/no-require-imports */

const MIB = 1024 * 1024;
const BYTES_BETWEEN_LOOKS = 2 * MIB;
const [COPIED_VALUE_BYTES, USUAL_COPY_BYTES] = [64, 2000];
/** Shares of the memory: where garbage is collected, and what may be left then. The gap keeps collections rare. */
const [CROWDED, FULL] = [0.85, 0.75];
/** While a third of the memory has this much to spare, a copy of anything in it fits, even with aliases expanded. */
const [ROOMY, ROOMY_SPARE] = [1 / 3, 256 * MIB];

/** What memory is wanted for, and how to need less. */
export interface Purpose {
  what: string;
  fix: string;
  file?: string;
}

/** No `AlertformError`, since it says nothing about the rule or query that met it, and must not pass for their fault. */
export class OutOfMemory extends Error {
  constructor(readonly problems: readonly [Problem]) {
    super(problems[0].message);
  }
}

interface Pool {
  size(): number;
  used(): number;
  name: string;
  more(size: number): string;
}

const HEAP: Pool = {
  // V8's figure includes the young generation, which is a large part of a heap that was made small.
  size() {
    const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(" ")}`;
    const given = Number([...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]) * MIB;
    return Math.min(given || Infinity, v8().getHeapStatistics().heap_size_limit);
  },
  used: () => v8().getHeapStatistics().used_heap_size,
  name: "Node's heap",
  more: (size) => `set NODE_OPTIONS=--max-old-space-size=${2 * Math.round(size / MIB)}`,
};

/** Events are held outside the heap, and a container kills without a word. */
const MACHINE: Pool = {
  size: () => Math.min(process.constrainedMemory() || Infinity, os().totalmem()),
  used: () => process.memoryUsage.rss(),
  name: "this machine's memory",
  more: () => "run with more memory",
};

let sizes: [Pool, number][] | undefined;
let unseen = 0;
let roomy = false;

/**
 * Refuses to go on when memory is nearly full, since V8 would crash beyond catching. `bytes` is a guess at what the
 * next step takes. Small guesses only add up to the next look, so this is cheap enough for an inner loop.
 */
export function needMemory(bytes: number, purpose: Purpose): void {
  if ((unseen += bytes) >= BYTES_BETWEEN_LOOKS) look(bytes, purpose);
}

/** For one more entry in a Map, Set or array of this size, whose whole table is now and then made anew. */
export function needEntry(size: number, purpose: Purpose): void {
  needMemory((size & (size - 1)) === 0 ? size * 56 : 64, purpose);
}

/** V8 keeps joined text as its parts until it is first read. Reading it now makes it take its room while that is counted. */
export function needText(text: string, purpose: Purpose): void {
  needMemory(32 + text.length, purpose);
  if (text.length > 256) /^/.test(text);
}

/** For a text about to be made in one piece, at up to two bytes a character. */
export function needWholeText(length: number, purpose: Purpose): void {
  if (length > constants.MAX_STRING_LENGTH) throw refusal(purpose, "the longest text that Node can hold");
  needMemory(2 * length, purpose);
}

/** The objects, lists and scalars in a value, each time that they occur. */
function countValues(value: unknown): number {
  if (typeof value !== "object" || value === null) return 1;
  let count = 1;
  if (Array.isArray(value)) for (const item of value) count += countValues(item);
  else for (const key in value) count += countValues((value as Record<string, unknown>)[key]);
  return count;
}

/** For work that copies, sorts or indexes all of a value, and shares its texts. It is measured only if that may matter. */
export function needCopy(value: unknown, purpose: Purpose): void {
  needMemory(roomy ? USUAL_COPY_BYTES : COPIED_VALUE_BYTES * countValues(value), purpose);
}

/** Near the length of a value as indented JSON, without escapes. */
function jsonLength(value: unknown, margin: number): number {
  if (typeof value === "string") return margin + value.length + 4;
  let length = margin + 4;
  if (typeof value !== "object" || value === null) return length;
  if (Array.isArray(value)) for (const item of value) length += jsonLength(item, margin + 2);
  else for (const [key, member] of Object.entries(value)) length += key.length + 4 + jsonLength(member, margin + 2);
  return length;
}

/** For writing a value as one JSON text, which is made in pieces and then copied whole. */
export function needJson(value: unknown, purpose: Purpose): void {
  const length = jsonLength(value, 0);
  needWholeText(length, purpose);
  needMemory(4 * length, purpose);
}

/** For a parser that cannot be stopped halfway. Punctuation is counted only if the worst case would not fit. */
export function needMemoryToParse(text: string, purpose: Purpose): void {
  if (text.length < BYTES_BETWEEN_LOOKS / 4 || !shortOf(text.length * 32, FULL))
    return needMemory(text.length, purpose);
  let bytes = text.length;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === "{" || char === "[") bytes += 64;
    else if (char === ",") bytes += 16;
  }
  needMemory(bytes, purpose);
}

function shortOf(bytes: number, share: number): [Pool, number] | undefined {
  sizes ??= [HEAP, MACHINE].map((pool) => [pool, pool.size()]);
  return sizes.find(([pool, size]) => pool.used() + bytes > size * share);
}

function look(bytes: number, purpose: Purpose): void {
  unseen = 0;
  roomy = !shortOf(bytes + ROOMY_SPARE, ROOMY);
  if (roomy || !shortOf(bytes, CROWDED)) return;
  v8().setFlagsFromString("--expose-gc");
  (vm().runInNewContext("gc") as () => void)();
  const [pool, size = 0] = shortOf(bytes, FULL) ?? [];
  if (pool) throw refusal(purpose, `${pool.name} of ${Math.round(size / MIB)} MiB`, pool.more(size));
}

function refusal({ what, fix, file }: Purpose, room: string, more?: string): OutOfMemory {
  return new OutOfMemory([
    {
      severity: "error",
      code: "out-of-memory",
      message: `${what} would not fit in ${room}`,
      fix: more === undefined ? fix : `${fix}; or ${more}`,
      ...(file !== undefined && { file }),
    },
  ]);
}
