import { closeSync, existsSync, openSync, readFileSync, readSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Part, PartRequest } from "./part";
import type { FileOnDisk } from "./store";
import { NEWLINE } from "./tokens";

/** A thread must read this much to be worth its start. */
const LEAST_PART_BYTES = 32 * 2 ** 20;
const MOST_PARTS = 4;
/** About what the main thread reads while another starts. */
const HEAD_START_BYTES = 16 * 2 ** 20;
const WORKER = join(__dirname, "part-worker.js");

export interface StartedPart extends PartRequest {
  /** Undefined if the main thread has to read these lines. */
  result: Promise<Part | undefined>;
  stop(): void;
}

/** A thread reserves gigabytes of addresses, and V8 crashes where `ulimit -v` refuses them. */
function addressesAreCapped(): boolean {
  const limits = "/proc/self/limits";
  return existsSync(limits) && /^Max address space +\d/m.test(readFileSync(limits, "latin1"));
}

/** The offset after the next line end, if one is near. */
function lineStartNear({ path, start }: FileOnDisk, offset: number): number | undefined {
  const buffer = Buffer.allocUnsafe(2 ** 18);
  const descriptor = openSync(path, "r");
  try {
    const at = buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, start + offset)).indexOf(NEWLINE);
    return at < 0 ? undefined : offset + at + 1;
  } finally {
    closeSync(descriptor);
  }
}

function inThread(request: PartRequest): StartedPart {
  let worker: Worker | undefined;
  // Whatever goes wrong there, the main thread then reads the part, and reports it if it meets the same.
  const result = new Promise<Part | undefined>((resolve, reject) => {
    worker = new Worker(WORKER, { workerData: request, execArgv: [] });
    worker.once("message", resolve).on("error", reject).once("exit", reject);
  }).catch(() => undefined);
  return { ...request, result, stop: () => void worker?.terminate() };
}

/** Divides a file of lines among the cores. The first part is left to the main thread. */
export function startParts(whole: Omit<PartRequest, "start" | "end">): StartedPart[] {
  const { file } = whole;
  const worthwhile = Math.min(availableParallelism(), MOST_PARTS, Math.floor(file.size / LEAST_PART_BYTES));
  const count = worthwhile > 1 && existsSync(WORKER) && !addressesAreCapped() ? worthwhile : 1;
  const share = Math.floor((file.size - HEAD_START_BYTES) / count);
  const cuts = Array.from({ length: count - 1 }, (_, at) => lineStartNear(file, HEAD_START_BYTES + (at + 1) * share));
  return [0, ...cuts.filter((cut) => cut !== undefined)].map((start, at, starts) => {
    const request = { ...whole, start, end: starts[at + 1] ?? Infinity };
    return at > 0 ? inThread(request) : { ...request, result: Promise.resolve(undefined), stop() {} };
  });
}
