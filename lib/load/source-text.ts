import type { Json, Path } from "../core/json";
import { LIMITS } from "../core/limits";
import { needMemory, type Purpose } from "../core/memory";
import type { Location, Problem } from "../core/problems";
import type { SourceDocument } from "./document";

/** Where a value and its members start, as offsets: all that is ever kept of a syntax tree. */
export interface Place {
  value: number;
  key?: number;
  members?: Map<string | number, Place>;
}

/** Ends the reading of a file or document that is past a limit. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** Kept beside locations rather than in them, since they are spread into problems and printed. */
const origins = new WeakMap<Location, { source: SourceText; offset: number }>();

/** The text that a location was found in. */
export const sourceOf = (location: Location) => origins.get(location);

export function reading(file: string): Purpose {
  return { what: `${file}, with what was read before it,`, fix: "split it, or move it out of the project", file };
}

/** A file's text, and what every format needs to turn offsets into locations and problems. */
export class SourceText {
  private lineStarts?: number[];
  /** For `needMemory`, while the text is read. */
  readonly purpose: Purpose;

  constructor(
    readonly file: string,
    readonly text: string,
    /** For a text that is one line of its file. */
    private readonly firstLine = 1,
  ) {
    this.purpose = reading(file);
  }

  at(offset: number): Location {
    const starts = (this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), (match) => match.index + 1)]);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    const location = { file: this.file, line: low + this.firstLine, column: offset - (starts[low] as number) + 1 };
    origins.set(location, { source: this, offset });
    return location;
  }

  error(offset: number, code: string, message: string, fix?: string): Problem {
    return { severity: "error", code, message, fix, ...this.at(offset) };
  }

  duplicateKey(offset: number, key: string, firstOffset: number): Problem {
    const message = `the key ${JSON.stringify(key)} is already set on line ${this.at(firstOffset).line}`;
    return this.error(
      offset,
      "duplicate-key",
      message,
      "keep one; if a new document starts here, separate the two (in YAML, with a line of ---)",
    );
  }

  inexactNumber(offset: number): Problem {
    const message = "this number cannot be sent exactly: it is not finite, or is a whole number past 2^53";
    return this.error(offset, "inexact-number", message, "quote it to send it as text");
  }

  tooDeep(offset: number): Refusal {
    const message = `values are nested more than ${LIMITS.nestingDepth} deep`;
    return new Refusal(this.error(offset, "too-deep", message, "flatten the document"));
  }

  tooManyValues(offset: number): Refusal {
    const message = `a document holds more than ${LIMITS.documentValues} values once any aliases are expanded`;
    return new Refusal(this.error(offset, "too-large", message, "split it, or use fewer aliases"));
  }

  tooMuchAliasedText(offset: number): Refusal {
    const message = `aliases repeat more than ${LIMITS.aliasedLength} characters of text`;
    return new Refusal(this.error(offset, "too-large", message, "use fewer aliases of long texts"));
  }

  /** `findPlace` parses the text again, so it waits until something inside the document is asked for. */
  document(value: Json, offset: number, findPlace: () => Place | undefined): SourceDocument {
    needMemory(1000, this.purpose);
    let root: Place | undefined;
    return {
      value,
      locate: (path, part = "value") => {
        if (path.length === 0) return this.at(offset);
        root ??= findPlace() ?? { value: offset };
        return this.at(offsetOf(root, path, part));
      },
    };
  }
}

export function offsetOf(root: Place, path: Path, part: "key" | "value"): number {
  let place = root;
  for (const step of path) {
    const member = place.members?.get(step);
    if (!member) return place.key ?? place.value;
    place = member;
  }
  return part === "key" ? (place.key ?? place.value) : place.value;
}
