import { AlertformError, usageError } from "../../core/problems";
import { isoTime } from "../../core/wording";
import { resolveDateMath } from "../../query/values/date-math";
import type { RangeOptions } from "../options";
import type { OpenSource } from "../sources/opened";

export interface Range {
  from: number;
  to: number;
}

const DEFAULT_LIVE_MS = 3_600_000;
const LATEST = Date.UTC(9999, 11, 31);

/** A time without an offset is UTC. */
export function timeOf(text: string, now: number): number {
  const time = resolveDateMath(text.trim(), { now });
  if (time !== undefined && time >= 0 && time <= LATEST) return time;
  throw usageError(`"${text}" is not a time`, "write it as 2026-01-31T12:00:00Z, or as now-6h");
}

/** The ends that were asked for. Read them before any event, so that a slip costs no wait. */
export function askedRange({ from, to }: RangeOptions, now: number): Partial<Range> {
  return {
    from: from === undefined ? undefined : timeOf(from, now),
    to: to === undefined ? undefined : timeOf(to, now),
  };
}

/** Fills in what was not asked for: from the events, or when `liveNow` is given, from the clock. */
export function wholeRange(asked: Partial<Range>, source: OpenSource, liveNow?: number): Range {
  const { range } = source;
  const to = asked.to ?? liveNow ?? range?.to;
  const from = asked.from ?? (liveNow !== undefined && to !== undefined ? to - DEFAULT_LIVE_MS : range?.from);
  if (from === undefined || to === undefined) {
    const fix = "put each event's time in a field named @timestamp, written like 2026-01-31T12:00:00Z";
    // Among the source's problems is any time that could not be read.
    throw new AlertformError([
      ...source.problems(),
      ...usageError("no event has a time, so there is no range to replay", fix).problems,
    ]);
  }
  if (from <= to) return { from, to };
  const events = range ? `; the events run from ${isoTime(range.from)} to ${isoTime(range.to)}` : "";
  throw usageError(
    `the range ends at ${isoTime(to)}, before it starts at ${isoTime(from)}${events}`,
    "check --from and --to",
  );
}
