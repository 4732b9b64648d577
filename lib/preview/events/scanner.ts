import { isUtf8 } from "node:buffer";
import { viewOf } from "../../query/table/bytes";
import type { RawEvents } from "../../query/table/raw-events";
import { Gaps, type Key, ROLE } from "./gaps";
import { GIVE_UP, OPEN_BRACKET, QUOTE, Tokens } from "./tokens";

/**
 * Takes ordinary events from bytes straight into columns, making no objects or strings. It adds exactly what
 * `RawEvents.add` would, or nothing: lists of objects, repeated names and every mistake are left to the full parser.
 */
export class Scanner {
  private readonly tokens = new Tokens();
  private readonly gaps = new Gaps(this.tokens);
  private attempt = 0;
  /** Of the event's top-level keys. */
  private roles = 0;

  /** The values of the event. They are written only once all of it has passed. An empty object has no bytes. */
  private readonly keys: Key[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  constructor(private readonly raw: RawEvents) {}

  /** Whether it added the event. */
  add(bytes: Buffer, start: number, end: number): boolean {
    const { tokens, raw, keys, starts, ends } = this;
    if (tokens.bytes !== bytes) [tokens.bytes, tokens.view] = [bytes, viewOf(bytes)];
    tokens.end = end;
    tokens.wide = false;
    const found = this.findValues(start);
    const { roles } = this;
    if (found < 0 || (roles & ROLE.fields && roles & (ROLE.source | ROLE.metadata))) return false;
    if (tokens.wide && !isUtf8(bytes.subarray(start, end))) return false;

    const { view } = tokens;
    const row = raw.size;
    for (let at = 0; at < found; at++) {
      const { leaf, inHit } = keys[at] as Key;
      if (roles & ROLE.source && !inHit) continue;
      if (leaf.column === undefined) leaf.column = raw.open(leaf.name);
      if (leaf.column === null) continue;
      if (starts[at] === ends[at]) leaf.column.addText(row, "[]");
      else leaf.column.add(row, view, starts[at] as number, ends[at] as number);
    }
    raw.size++;
    return true;
  }

  /** Returns how many there are. */
  private findValues(at: number): number {
    const { tokens, gaps, keys, starts, ends } = this;
    const attempt = ++this.attempt;
    this.roles = 0;
    for (let found = 0, key = gaps.root; ; found++) {
      const gap = gaps.after(key, at);
      if (gap === undefined) return GIVE_UP;
      if (gap.to === undefined) return found;
      for (let place = 0; place < gap.keys.length; place++) {
        key = gap.keys[place] as Key;
        if (key.seenIn === attempt) return GIVE_UP;
        key.seenIn = attempt;
      }
      if (key.leaf.seenIn === attempt) return GIVE_UP;
      key.leaf.seenIn = attempt;
      this.roles |= gap.roles;
      keys[found] = key;
      starts[found] = at += gap.length;

      if (!gap.isEmpty) {
        const first = tokens.bytes[at];
        if (first === QUOTE) at = tokens.string(at);
        else if (gap.roles === ROLE.metadata) return GIVE_UP;
        else at = first === OPEN_BRACKET ? tokens.list(at) : tokens.scalar(at);
        if (at < 0) return GIVE_UP;
      }
      ends[found] = at;
    }
  }
}
