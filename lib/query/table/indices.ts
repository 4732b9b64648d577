import { matchesIndex } from "./names";
import type { Rows } from "./table";

/** Which index each row of a table is in. An index is known by its place in `names`. */
export class Indices {
  private readonly choices = new Map<string, number[]>();
  private readonly rowLists = new Map<string, Rows>();
  private known?: Uint32Array;

  constructor(
    /** Undefined stands for the events that have none, which are in every index. */
    readonly names: readonly (string | undefined)[],
    private readonly all: Rows,
    private readonly nameAt: (row: number) => string | undefined,
  ) {}

  matching(patterns: readonly string[]): readonly number[] {
    const key = patterns.join();
    let chosen = this.choices.get(key);
    if (!chosen) {
      chosen = this.names.flatMap((name, place) => (name === undefined || matchesIndex(patterns, name) ? place : []));
      this.choices.set(key, chosen);
    }
    return chosen;
  }

  /** Many lists of patterns choose the same indices, and then share their rows. */
  rowsIn(patterns: readonly string[]): Rows {
    const chosen = this.matching(patterns);
    if (chosen.length === this.names.length) return this.all;
    let rows = this.rowLists.get(chosen.join());
    if (!rows) {
      const { places } = this;
      const inside = new Uint8Array(this.names.length);
      for (const place of chosen) inside[place] = 1;
      const room = new Int32Array(places.length + 1);
      let count = 0;
      for (let row = 0; row < places.length; count += inside[places[row++] as number] as number) room[count] = row;
      this.rowLists.set(chosen.join(), (rows = room.slice(0, count)));
    }
    return rows;
  }

  /** By place: 1 if some of the events are in the index. */
  marksOf(events: Int32Array | Uint32Array, rowOf: Int32Array | undefined): Uint8Array {
    const { places } = this;
    const marks = new Uint8Array(this.names.length);
    for (let at = 0, left = marks.length; at < events.length && left > 0; at++) {
      const event = events[at] as number;
      const place = places[rowOf ? (rowOf[event] as number) : event] as number;
      if (marks[place] === 1) continue;
      marks[place] = 1;
      left--;
    }
    return marks;
  }

  /** By row. */
  get places(): Uint32Array {
    if (this.known) return this.known;
    const placeOf = new Map(this.names.map((name, place) => [name, place]));
    const places = (this.known = new Uint32Array(this.all.length));
    for (let row = 0; row < places.length; row++) places[row] = placeOf.get(this.nameAt(row)) as number;
    return places;
  }
}
