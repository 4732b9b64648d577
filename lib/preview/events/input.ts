import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { createGunzip } from "node:zlib";
import { encodingOf } from "../../core/encoding";
import type { FileOnDisk } from "./store";

export type Chunks = AsyncIterable<Buffer>;

export interface Input {
  /** UTF-8, without a byte order mark. Each may be overwritten by the next. */
  chunks: Chunks;
  /** Enough of the start to tell the format. */
  head: Buffer;
  /** Present where the chunks are the file's own bytes, so that an event can be read from it again. */
  file?: FileOnDisk;
  isGzip?: boolean;
}

const CHUNK_BYTES = 2 ** 20;
const HEAD_BYTES = 2 ** 16;
const [MOST_GZIP_RATIO, SAMPLE_BYTES] = [1032, 8 * 2 ** 20];
/** Smaller files are kept in memory, and so may change or go while a command runs. */
const LARGE_FILE_BYTES = 32 * 2 ** 20;

export async function openFile(path: string, name: string): Promise<Input> {
  const stats = statSync(path);
  const large = stats.isFile() && stats.size >= LARGE_FILE_BYTES;
  const stream = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const input = await openStream(
    stream,
    large ? { path, name, modified: stats.mtimeMs, start: 0, size: stats.size } : undefined,
  );
  if (!input.file) return input;
  stream.destroy();
  return { ...input, chunks: fileChunks(input.file, 0, Infinity) };
}

/** Takes offsets in the file's text. Faster than a stream, whose every chunk is fresh memory. */
export async function* fileChunks({ path, start }: FileOnDisk, from: number, to: number): Chunks {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES / 4);
  const descriptor = openSync(path, "r");
  const readAt = (offset: number) =>
    readSync(descriptor, buffer, 0, Math.min(buffer.length, to - offset), start + offset);
  try {
    for (let size; (size = readAt(from)) > 0; from += size) {
      yield buffer.subarray(0, size);
      // Lets a signal be handled.
      await setImmediate();
    }
  } finally {
    closeSync(descriptor);
  }
}

export async function openStream(stream: AsyncIterable<Uint8Array | string>, file?: FileOnDisk): Promise<Input> {
  let input = await peek(stream);
  const isGzip = input.head[0] === 0x1f && input.head[1] === 0x8b;
  if (isGzip) {
    // A failure on either side surfaces where the result is read.
    input = await peek(pipeline(Readable.from(input.chunks), createGunzip({ chunkSize: CHUNK_BYTES }), () => {}));
    file = undefined;
  }
  const encoding = encodingOf(input.head);
  if (encoding !== "utf-8") {
    input = await peek(decoded(input.chunks, encoding));
    file = undefined;
  }
  let start = 0;
  while (input.head.toString("latin1", start, start + 3) === "\xef\xbb\xbf") start += 3;
  return {
    isGzip,
    head: input.head.subarray(start),
    chunks: skipping(input.chunks, start),
    file: file && { ...file, start, size: file.size - start },
  };
}

/** The size of a gzip file's text, counted only if its start suggests that it is over `limit`, and only that far. */
export async function gunzippedSize(path: string, limit: number): Promise<number | undefined> {
  const { size } = statSync(path);
  if (size * MOST_GZIP_RATIO <= limit) return undefined;
  const text = pipeline(createReadStream(path), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  let length = 0;
  for await (const chunk of text as Chunks) {
    if ((length += chunk.length) > limit) break;
    if (length > SAMPLE_BYTES && (length / text.bytesWritten) * size < 0.8 * limit) return undefined;
  }
  return length;
}

/** The head is also the first of the chunks. */
async function peek(stream: AsyncIterable<Uint8Array | string>): Promise<Input> {
  const iterator = stream[Symbol.asyncIterator]();
  const parts: Buffer[] = [];
  for (let size = 0; size < HEAD_BYTES;) {
    const next = await iterator.next();
    if (next.done) break;
    parts.push(asBuffer(next.value));
    size += next.value.length;
  }
  const head = Buffer.concat(parts);
  async function* chunks() {
    try {
      yield head;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield asBuffer(next.value);
    } finally {
      await iterator.return?.();
    }
  }
  return { head, chunks: chunks() };
}

const asBuffer = (chunk: Uint8Array | string) => (Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk));

async function* skipping(chunks: Chunks, bytes: number): Chunks {
  for await (const chunk of chunks) {
    yield chunk.subarray(bytes);
    bytes = 0;
  }
}

async function* decoded(chunks: Chunks, encoding: string): AsyncIterable<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}
