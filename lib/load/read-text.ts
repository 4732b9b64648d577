import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { decodeText, encodingOf, isValidText } from "../core/encoding";
import { needMemory, OutOfMemory } from "../core/memory";
import { codeOf, messageOf, type Problem } from "../core/problems";
import { fileError } from "./document";
import { reading, SourceText } from "./source-text";

const SAVE_AS_UTF8 = "save the file as UTF-8";
const PLAIN_PATH = /^[\w-][\w.-]*(?:\/[\w-][\w.-]*)*$/;

/** A path as problems show it. */
export function displayPath(path: string, cwd: string): string {
  const below = path.startsWith(cwd + sep) ? path.slice(cwd.length + 1) : "";
  // `relative` is slow, and a path of plain names needs none of its work.
  return PLAIN_PATH.test(below) ? below : relative(cwd, path).split(sep).join("/") || ".";
}

export function isWithin(path: string, folder: string): boolean {
  const rest = relative(folder, path);
  return rest !== ".." && !rest.startsWith(`..${sep}`) && !isAbsolute(rest);
}

/** What cannot be opened has no line to point at. */
export function unreadable(file: string, thrown: unknown): Problem {
  const code = codeOf(thrown);
  if (code === "ENOENT" || code === "ENOTDIR") {
    const fix = file.includes("*")
      ? "name each file, since a pattern is not expanded here"
      : "check the path, and where any link points";
    return { severity: "error", code: "not-found", message: `${file} does not exist`, fix, file };
  }
  const fix = code === "EACCES" || code === "EPERM" ? "allow this user to read it" : "repair it, or move it away";
  const message = `${file} cannot be read (${code ?? messageOf(thrown)})`;
  return { severity: "error", code: "unreadable", message, fix, file };
}

/** The one place where bytes become text. Lines end in `\n`, whatever the file had. */
export function readText(path: string, cwd: string, maxBytes: number): SourceText | Problem {
  const file = displayPath(path, cwd);
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) return fileError(file, "unreadable", `${file} is a folder`, "name a file");
    if (!stats.isFile()) return fileError(file, "unreadable", `${file} is not a regular file`, "move it away");
    if (stats.size > maxBytes) {
      return fileError(file, "too-large", `${file} is over ${maxBytes / 2 ** 20} MiB`, "split it into several files");
    }
    // Text takes up to two bytes a character, and is copied if its line ends change.
    needMemory(3 * stats.size, reading(file));
    // Most files are plain UTF-8, which Node reads in one step. Any other shows one of these characters.
    const text = readFileSync(path, "utf8");
    const isPlain = !text.startsWith("\uFEFF") && !["\uFFFD", "\0", "\r"].some((sign) => text.includes(sign));
    return isPlain ? new SourceText(file, text) : decode(file, readFileSync(path));
  } catch (thrown) {
    if (thrown instanceof OutOfMemory) throw thrown;
    return unreadable(file, thrown);
  }
}

function decode(file: string, bytes: Buffer): SourceText | Problem {
  const text = decodeText(bytes).replace(/\r\n?/g, "\n");
  const source = new SourceText(file, text);
  if (!isValidText(bytes)) {
    const message = `the file is not valid ${encodingOf(bytes).toUpperCase()} here`;
    return source.error(Math.max(0, text.indexOf("\uFFFD")), "invalid-encoding", message, SAVE_AS_UTF8);
  }
  const nul = text.indexOf("\0");
  return nul < 0 ? source : source.error(nul, "invalid-encoding", "the file holds a NUL character", SAVE_AS_UTF8);
}

/** The start of a file, to tell what it holds without reading it all. Empty if it cannot be read. */
export function readHead(path: string, maxBytes: number): string {
  let descriptor: number | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return "";
    const bytes = Buffer.alloc(Math.min(stats.size, maxBytes));
    descriptor = openSync(path, "r");
    return decodeText(bytes.subarray(0, readSync(descriptor, bytes)));
  } catch {
    // Reading it in full will say what is wrong.
    return "";
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
