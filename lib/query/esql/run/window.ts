import { clockOf } from "../../table/clock";
import type { EventTable } from "../../table/table";
import type { Window } from "./ahead";
import type { Frame } from "./frame";
import type { Stretch } from "./groups";

/** Each event's time in milliseconds, or NaN. */
export function timesOf(table: EventTable, field: string, fallback?: string): Float64Array {
  return clockOf(table, field, fallback).times;
}

/** The frame's events must be in order of time, with those that have none last. */
export function windowCutter(frame: Frame, times: Float64Array): (window: Window) => Stretch {
  const rows = frame.eventRows();
  const isPast = (at: number, time: number) => !((times[rows[at] as number] as number) <= time);
  // A window is usually just after the last, and a search of all rows would mostly wait for memory.
  const firstPast = (time: number, last: number) => {
    let low = last > 0 && isPast(last - 1, time) ? 0 : last;
    let high = low;
    for (let step = 32; high < rows.length && !isPast(high, time); step *= 2) {
      low = high + 1;
      high = Math.min(high + step, rows.length);
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (isPast(middle, time)) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  let [start, end] = [0, 0];
  return ({ after, through }) => {
    start = firstPast(after, start);
    end = Math.max(start, firstPast(through, end));
    return { start, end };
  };
}
