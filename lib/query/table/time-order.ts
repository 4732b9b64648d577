import { cellAt, type Column, valuesOf } from "./table";

export interface TimeOrder {
  /** Milliseconds, ascending, of the rows that have a time. */
  times: Float64Array;
  /** The event in each row, and the row of each event. Both are absent where the input was in order. */
  eventOf?: Int32Array;
  rowOf?: Int32Array;
}

/** Takes the time column in the order of the input. An event with several times goes by its earliest. */
export function orderByTime(column: Column, size: number, inNanos: boolean): TimeOrder {
  const exact =
    column.form === "numbers" ? undefined : Array.from({ length: size }, (_, event) => earliest(column, event));
  const millis = (time: number | bigint | undefined) =>
    time === undefined ? NaN : Number(inNanos ? BigInt(time) / 1_000_000n : time);
  const times = column.form === "numbers" ? column.numbers : Float64Array.from(exact ?? [], millis);

  let [timed, least, most, sorted] = [0, Infinity, -Infinity, !inNanos];
  let whole = !exact;
  for (let event = 0; event < size; event++) {
    const time = times[event] as number;
    if (Number.isNaN(time)) continue;
    if (time < most || timed !== event) sorted = false;
    timed++;
    whole &&= Number.isInteger(time);
    if (time > most) most = time;
    if (time < least) least = time;
  }
  if (sorted) return { times: times.subarray(0, timed) };

  const eventOf = new Int32Array(size);
  for (let event = 0, next = 0, last = timed; event < size; event++)
    eventOf[Number.isNaN(times[event]) ? last++ : next++] = event;
  const front = eventOf.subarray(0, timed);
  const nearby = exact ? undefined : sortNearby(front, times);
  if (nearby) return { times: nearby, eventOf, rowOf: inverse(eventOf) };
  if (whole && (most - least + 1) * size < 2 ** 52) {
    sortPacked(front, times, least);
  } else {
    const keys = (exact ?? times) as ArrayLike<number>;
    front.sort((a, b) =>
      (keys[a] as number) < (keys[b] as number) ? -1 : (keys[a] as number) > (keys[b] as number) ? 1 : a - b,
    );
  }
  return { times: picked(times, front), eventOf, rowOf: inverse(eventOf) };
}

function inverse(eventOf: Int32Array): Int32Array {
  const rowOf = new Int32Array(eventOf.length);
  for (let row = 0; row < eventOf.length; row++) rowOf[eventOf[row] as number] = row;
  return rowOf;
}

/** Past this many moves for each event so far, a general sort is quicker. */
const MOST_MOVES = 40;

/** Logs are mostly in order but for a little delay. Gives the sorted times, or nothing if events have far to go. */
function sortNearby(events: Int32Array, times: Float64Array): Float64Array | undefined {
  const sorted = new Float64Array(events.length);
  for (let next = 0, movesLeft = 0; next < events.length; next++) {
    const event = events[next] as number;
    const time = times[event] as number;
    let at = next;
    for (; at > 0 && (sorted[at - 1] as number) > time; at--) {
      sorted[at] = sorted[at - 1] as number;
      events[at] = events[at - 1] as number;
    }
    sorted[at] = time;
    events[at] = event;
    if ((movesLeft += MOST_MOVES - (next - at)) < 0) return undefined;
  }
  return sorted;
}

/** Time and position fit in one number, and numbers sort several times faster without a comparator. */
function sortPacked(events: Int32Array, times: Float64Array, least: number): void {
  const size = times.length;
  const keys = new Float64Array(events.length);
  for (let at = 0; at < keys.length; at++)
    keys[at] = ((times[events[at] as number] as number) - least) * size + (events[at] as number);
  keys.sort();
  for (let at = 0; at < keys.length; at++)
    events[at] = (keys[at] as number) - Math.floor((keys[at] as number) / size) * size;
}

function picked(numbers: Float64Array, places: Int32Array): Float64Array {
  const result = new Float64Array(places.length);
  for (let at = 0; at < result.length; at++) result[at] = numbers[places[at] as number] as number;
  return result;
}

function earliest(column: Column, event: number): number | bigint | undefined {
  let least: number | bigint | undefined;
  for (const value of valuesOf(cellAt(column, event)))
    if ((typeof value === "number" || typeof value === "bigint") && (least === undefined || value < least))
      least = value;
  return least;
}

/** Moves a column that is in the order of the input into the order of time. */
export function reordered(column: Column, { eventOf }: TimeOrder): Column {
  if (!eventOf) return column;
  if (column.form === "numbers") return { form: "numbers", numbers: picked(column.numbers, eventOf) };
  return { ...column, codes: column.codes.map((_, row) => column.codes[eventOf[row] as number] as number) };
}
