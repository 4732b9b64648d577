import { GROWTH, grown, sameBytes, viewOf } from "./bytes";

const HASH_START = 0x811c9dc5 | 0;
const hashStep = (hash: number, part: number) => Math.imul(hash ^ (hash >>> 15) ^ part, 0x01000193);

function hashOf(source: DataView, start: number, end: number): number {
  let hash = HASH_START;
  let at = start;
  for (; at + 4 < end; at += 4) hash = hashStep(hash, source.getInt32(at, true));
  if (end - start >= 4) hash = hashStep(hash, source.getInt32(end - 4, true));
  else for (; at < end; at++) hash = hashStep(hash, source.getUint8(at));
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

/** Texts in one buffer, each known by its code. Codes run from 1 to `count`. */
export class CellTexts {
  count = 0;
  bytes = Buffer.allocUnsafe(64);
  view = viewOf(this.bytes);
  /** A text lies between the end of the one before and its own. */
  ends: Uint32Array = new Uint32Array(4);
  /** Open addressing, in pairs of hash and code. */
  private slots: Int32Array = new Int32Array(16);

  /** Gives the text a new code, under which `intern` will not find it. The source may be a later part of `view`. */
  append(source: DataView, start: number, end: number): number {
    let to = this.ends[this.count] as number;
    const needed = to + end - start;
    if (needed > this.bytes.length) this.enlarge(needed);
    const { view } = this;
    let at = start;
    for (; at + 4 <= end; at += 4, to += 4) view.setInt32(to, source.getInt32(at, true), true);
    for (; at < end; at++, to++) view.setUint8(to, source.getUint8(at));
    if (++this.count === this.ends.length) this.ends = grown(this.ends);
    this.ends[this.count] = to;
    return this.count;
  }

  /** As `append`, for all the texts of another buffer. */
  appendAll(bytes: Uint8Array, ends: Uint32Array): void {
    const used = this.ends[this.count] as number;
    if (used + bytes.length > this.bytes.length) this.enlarge(used + bytes.length);
    this.bytes.set(bytes, used);
    while (this.count + ends.length > this.ends.length) this.ends = grown(this.ends);
    for (let code = 1; code < ends.length; code++) this.ends[++this.count] = used + (ends[code] as number);
  }

  /** The code of an equal text that was interned, or else a new one. */
  intern(source: DataView, start: number, end: number): number {
    const { slots, ends } = this;
    const hash = hashOf(source, start, end);
    const mask = slots.length - 2;
    let slot = hash & mask;
    // A repeat that is missed costs only space, so colliding values cannot make the search long.
    for (let tries = 0; tries < 32; tries++, slot = (slot + 2) & mask) {
      const code = slots[slot + 1] as number;
      if (code === 0) break;
      if (slots[slot] !== hash) continue;
      const from = ends[code - 1] as number;
      if ((ends[code] as number) - from === end - start && sameBytes(this.view, from, source, start, end - start))
        return code;
    }
    const code = this.append(source, start, end);
    slots[slot] = hash;
    slots[slot + 1] = code;
    if (code * 4 > slots.length) this.slots = rehashed(slots);
    return code;
  }

  /** Interns the texts after the first `kept`, closing up the room of repeats. Gives their new codes, in order. */
  internAfter(kept: number): Uint32Array {
    const codes = new Uint32Array(this.count - kept);
    this.count = kept;
    for (let at = 0, start = this.ends[kept] as number; at < codes.length; at++) {
      const end = this.ends[kept + at + 1] as number;
      codes[at] = this.intern(this.view, start, end);
      start = end;
    }
    return codes;
  }

  /** Frees what `intern` needs. */
  forgetHashes(): void {
    this.slots = new Int32Array(16);
  }

  private enlarge(needed: number): void {
    const larger = Buffer.allocUnsafe(Math.min(needed * GROWTH, 2 ** 32 - 1));
    this.bytes.copy(larger, 0, 0, this.ends[this.count]);
    this.view = viewOf((this.bytes = larger));
  }
}

function rehashed(slots: Int32Array): Int32Array {
  const larger = new Int32Array(slots.length * 2);
  const mask = larger.length - 2;
  for (let from = 0; from < slots.length; from += 2) {
    if (slots[from + 1] === 0) continue;
    let slot = (slots[from] as number) & mask;
    for (let tries = 0; tries < 32 && larger[slot + 1] !== 0; tries++) slot = (slot + 2) & mask;
    larger[slot] = slots[from] as number;
    larger[slot + 1] = slots[from + 1] as number;
  }
  return larger;
}
