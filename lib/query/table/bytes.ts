// Typed arrays, as the columns and the readers of events use them.

/** Steep, since copying costs time while memory that is never written to costs nothing. */
export const GROWTH = 4;

export function grown(array: Uint32Array, length = array.length * GROWTH): Uint32Array {
  const larger = new Uint32Array(length);
  larger.set(array);
  return larger;
}

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export function sameBytes(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  const last = length - 4;
  if (last < 0) {
    for (let at = 0; at < length; at++) if (a.getUint8(aStart + at) !== b.getUint8(bStart + at)) return false;
    return true;
  }
  for (let at = 0; at < last; at += 4)
    if (a.getInt32(aStart + at, true) !== b.getInt32(bStart + at, true)) return false;
  return a.getInt32(aStart + last, true) === b.getInt32(bStart + last, true);
}
