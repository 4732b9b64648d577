import { LIMITS } from "../../core/limits";
import { parseLength } from "./times";

type Value = string | number | boolean;

/** `count` events, `everyMs` apart. The next stretch starts `lengthMs` after this one did. */
interface Stretch {
  lengthMs: number;
  everyMs: number;
  count: number;
  first: Value;
  /** Of a ramp. */
  last?: number;
}

/** Its message is "what; fix", as a schema's is. */
export class BadSeries extends Error {}

const TOKEN = /"[^"]*"|'[^']*'|,|[^\s,]+/g;
const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;
const FORM = 'write "0.95 every 1m for 10m", "0.5 to 0.9 for 5m" or "nothing for 5m", with "then" between them';

function valueOf(word: string): Value {
  if (NUMBER.test(word) && Number.isFinite(Number(word))) return Number(word);
  if (/^(["']).*\1$/s.test(word)) return word.slice(1, -1);
  if (word === "true" || word === "false") return word === "true";
  if (/^[\p{L}/]/u.test(word) && !/^(null|none|gap|nan|nothing)$/i.test(word)) return word;
  throw new BadSeries(`has ${word} as a value; write a number, quote it if it is text, or leave a gap with "nothing"`);
}

function lengthOf(words: readonly string[]): number {
  const length = parseLength(words.join(" "));
  if (length) return length;
  const fix = `write one above zero and up to ${LIMITS.testYears} years, such as 30s or 10 minutes`;
  throw new BadSeries(`has "${words.join(" ")}" as a length of time; ${fix}`);
}

function stretchOf(words: readonly string[], earlierEveryMs: number): Stretch {
  const [every, end] = [words.indexOf("every"), words.indexOf("for")];
  const [first = "", to, last = "", ...rest] = words.slice(0, every < 0 ? end : every);
  if (end < 1 || every > end || every === 0 || rest.length > 0 || (to !== undefined && (to !== "to" || !last))) {
    throw new BadSeries(`cannot be read at "${words.join(" ")}"; ${FORM}`);
  }
  const lengthMs = lengthOf(words.slice(end + 1));
  const everyMs = every < 0 ? earlierEveryMs : lengthOf(words.slice(every + 1, end));
  if (first === "nothing" && to === undefined) return { lengthMs, everyMs, count: 0, first };
  if (everyMs === 0) throw new BadSeries(`does not say how often its events come; write "${first} every 1m for ..."`);

  const stretch = { lengthMs, everyMs, count: Math.ceil(lengthMs / everyMs), first: valueOf(first) };
  if (to === undefined) return stretch;
  const top = valueOf(last);
  if (typeof stretch.first === "number" && typeof top === "number" && stretch.count > 1) {
    return { ...stretch, last: top };
  }
  throw new BadSeries(`cannot ramp from ${first} to ${last}; give two numbers, and time for two events or more`);
}

/** Reads `0.5 every minute for 5 minutes, then nothing for 2m, then 0.5 to 0.9 for 10m`, or a list of such texts. */
export function parseSeries(written: string | readonly string[]): Stretch[] {
  const phrases: string[][] = [[]];
  for (const word of [written].flat().flatMap((text) => [...(text.match(TOKEN) ?? []), ","])) {
    if (word === "," || word === "then") phrases.push([]);
    else phrases.at(-1)?.push(word);
  }
  const stretches: Stretch[] = [];
  for (const words of phrases) if (words.length > 0) stretches.push(stretchOf(words, stretches.at(-1)?.everyMs ?? 0));
  if (sizeOf(stretches) === 0) throw new BadSeries(`has no events; ${FORM}`);
  return stretches;
}

export function sizeOf(stretches: readonly Stretch[]): number {
  return stretches.reduce((sum, { count }) => sum + count, 0);
}

export function forEachPoint(stretches: readonly Stretch[], start: number, take: (time: number, value: Value) => void) {
  for (const { lengthMs, everyMs, count, first, last } of stretches) {
    for (let at = 0; at < count; at++) {
      const ramped = last === undefined ? undefined : Number(first) + ((last - Number(first)) * at) / (count - 1);
      // Rounded, so that a ramp through 0.3 does not pass it as 0.30000000000000004.
      take(start + at * everyMs, ramped === undefined ? first : Number(ramped.toPrecision(15)));
    }
    start += lengthMs;
  }
}
