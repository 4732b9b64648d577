// What a worker thread runs. The command has it as a bundle of its own.
import { parentPort, workerData } from "node:worker_threads";
import { type Part, type PartRequest, readPart } from "./part";

/** They move to the other thread without a copy. Small ones may lie in Node's shared pool, which must stay. */
function buffersOf({ raw, places }: Part): ArrayBuffer[] {
  const ofColumns = [...raw.columns.values()].flatMap((one) => (one ? [one.bytes, one.ends, one.codes, one.rows] : []));
  return [places.offsets, places.lengths, ...ofColumns].flatMap((array) =>
    array && array.byteLength > 2 ** 16 ? [array.buffer as ArrayBuffer] : [],
  );
}

void readPart(workerData as PartRequest).then((part) => parentPort?.postMessage(part, part && buffersOf(part)));
