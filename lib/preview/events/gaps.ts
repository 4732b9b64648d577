import { isUtf8 } from "node:buffer";
import { LIMITS } from "../../core/limits";
import { METADATA } from "../../query/table/event";
import type { RawColumn } from "../../query/table/raw-column";
import { BACKSLASH, CLOSE_BRACE, COMMA, GIVE_UP, OPEN_BRACE, QUOTE, type Tokens } from "./tokens";

/** What a top-level key may mean, as bits. A wrapper's object may make the line something other than one event. */
export const ROLE = { field: 0, metadata: 1, source: 2, fields: 4, wrapper: 8 } as const;
const WRAPPERS = ["hits", "index", "create", "update", "delete"];
const COLON = 0x3a;

/** Past these a gap is read anew each time, so that odd events cost neither long searches nor much memory. */
const [MOST_AFTER_KEY, MOST_GAPS, LONGEST_GAP] = [12, 100_000, 256];

/** A dotted name. Several spellings may share it. */
class Leaf {
  seenIn = 0;
  column: RawColumn | null | undefined = undefined;
  constructor(readonly name: string) {}
}

/** A key at one place in the events. */
export class Key {
  seenIn = 0;
  /** The first of the gaps that have followed its value. */
  gap: Gap | undefined = undefined;
  members: Map<string, Key> | undefined = undefined;
  /** Whether it still counts when the event turns out to be a hit. */
  readonly inHit: boolean;
  readonly depth: number;

  constructor(
    readonly parent: Key | undefined,
    readonly leaf: Leaf,
    readonly role: number,
  ) {
    this.inHit = parent?.inHit === true || role === ROLE.source || role === ROLE.metadata;
    this.depth = parent ? parent.depth + 1 : 0;
  }
}

/** All the text between one value and the next: braces, a comma, and keys. */
export class Gap {
  other: Gap | undefined = undefined;
  /** Its bytes, eight to a number if it has that many. Valid JSON never spells a zero or a NaN. */
  private readonly words: number[] = [];
  readonly roles: number;

  constructor(
    readonly length: number,
    /** The keys in it, outermost first. */
    readonly keys: readonly Key[],
    /** The last of them. Absent in the gap that ends the event. */
    readonly to: Key | undefined,
    /** That key's value is an empty object, which is part of the gap. */
    readonly isEmpty: boolean,
  ) {
    this.roles = keys[0]?.role ?? ROLE.field;
  }

  remember(view: DataView, start: number): this {
    const { length, words } = this;
    if (length < 8) for (let at = 0; at < length; at++) words.push(view.getUint8(start + at));
    else for (let at = 0; at < length; at += 8) words.push(view.getFloat64(start + Math.min(at, length - 8), true));
    return this;
  }

  isAt(view: DataView, start: number, end: number): boolean {
    const { length, words } = this;
    const after = start + length;
    if (this.to === undefined ? after !== end : after >= end) return false;
    if (length < 8) {
      for (let at = 0; at < length; at++) if (view.getUint8(start + at) !== words[at]) return false;
    } else {
      const last = words.length - 1;
      if (view.getFloat64(after - 8, true) !== words[last]) return false;
      for (let at = 0; at < last; at++) if (view.getFloat64(start + at * 8, true) !== words[at]) return false;
    }
    if (this.to === undefined || this.isEmpty) return true;
    const next = view.getUint8(after);
    return next > 0x20 && next !== OPEN_BRACE;
  }
}

/** Events differ in their values and hardly in the text between them, so that is parsed once and then only compared. */
export class Gaps {
  /** Stands for the event itself, and before its first key. */
  readonly root = new Key(undefined, new Leaf(""), ROLE.field);
  private readonly leaves = new Map<string, Leaf>();
  private keyCount = 0;
  private gapCount = 0;

  constructor(private readonly tokens: Tokens) {}

  /** The gap at `start`, where the value of `key` has ended. Undefined if the text is wrong or unusual. */
  after(key: Key, start: number): Gap | undefined {
    const { view, end } = this.tokens;
    for (let gap = key.gap; gap !== undefined; gap = gap.other) if (gap.isAt(view, start, end)) return gap;
    return this.learn(key, start);
  }

  private learn(key: Key, start: number): Gap | undefined {
    const gap = this.read(key, start);
    if (!gap || start + gap.length > this.tokens.end) return undefined;
    let [last, count] = [key.gap, 1];
    for (; last?.other; last = last.other) count++;
    if (count >= MOST_AFTER_KEY || gap.length > LONGEST_GAP || this.gapCount >= MOST_GAPS) return gap;
    this.gapCount++;
    gap.remember(this.tokens.view, start);
    return last ? (last.other = gap) : (key.gap = gap);
  }

  private read(previous: Key, start: number): Gap | undefined {
    const { tokens } = this;
    const { bytes } = tokens;
    let inside = previous.parent;
    let at = tokens.space(start);
    while (inside && bytes[at] === CLOSE_BRACE) {
      at = tokens.space(at + 1);
      if (!(inside = inside.parent)) return at === tokens.end ? new Gap(at - start, [], undefined, false) : undefined;
    }
    if (bytes[at] !== (inside ? COMMA : OPEN_BRACE)) return undefined;
    at = tokens.space(at + 1);

    for (const keys: Key[] = []; ;) {
      const end = bytes[at] === QUOTE ? tokens.string(at) : GIVE_UP;
      const key: Key | undefined = end < 0 ? undefined : this.member(inside ?? this.root, at, end);
      if (!key || bytes[(at = tokens.space(end))] !== COLON) return undefined;
      keys.push(key);
      at = tokens.space(at + 1);
      if (bytes[at] !== OPEN_BRACE) return key.role === ROLE.source ? undefined : new Gap(at - start, keys, key, false);
      if (key.role & (ROLE.metadata | ROLE.wrapper) || key.depth + 2 >= LIMITS.nestingDepth) return undefined;
      if (bytes[(at = tokens.space(at + 1))] === CLOSE_BRACE)
        return key.role === ROLE.source ? undefined : new Gap(at + 1 - start, keys, key, true);
      inside = key;
    }
  }

  private member(parent: Key, start: number, end: number): Key | undefined {
    const { bytes } = this.tokens;
    const text = bytes.toString("latin1", start, end);
    const known = parent.members?.get(text);
    if (known) return known;

    const quoted = bytes.subarray(start, end);
    if (quoted.includes(BACKSLASH) || !isUtf8(quoted) || this.keyCount > 2 * LIMITS.eventFields) return undefined;
    const atTop = parent === this.root;
    const prefix = atTop || parent.role === ROLE.source ? "" : `${parent.leaf.name}.`;
    const name = prefix + quoted.toString("utf8", 1, quoted.length - 1);
    if (!atTop && METADATA.includes(name)) return undefined;
    const leaf = this.leaves.get(name) ?? new Leaf(name);
    const key = new Key(parent, leaf, atTop ? roleOf(name) : ROLE.field);
    this.leaves.set(name, leaf);
    (parent.members ??= new Map()).set(text, key);
    this.keyCount++;
    return key;
  }
}

function roleOf(name: string): number {
  if (METADATA.includes(name)) return ROLE.metadata;
  if (WRAPPERS.includes(name)) return ROLE.wrapper;
  return name === "_source" ? ROLE.source : name === "fields" ? ROLE.fields : ROLE.field;
}
