import { existsSync, mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { asObject, isObject, type JsonObject } from "../core/json";
import { LIMITS } from "../core/limits";
import { needMemoryToParse } from "../core/memory";
import { AlertformError, messageOf } from "../core/problems";
import { isoTime } from "../core/wording";
import type { Dialect } from "../kinds/kind";
import { displayPath, readText } from "../load/read-text";

const FORMAT = "alertform-preview-state";
const VERSION = 1;

interface SavedPreview {
  /** Where the last preview stopped. */
  through: number;
  scheduler: JsonObject;
}

/** Where one preview leaves off and the next goes on. */
export class StateFile {
  private readonly path: string;

  constructor(
    path: string,
    private readonly cwd: string,
    private readonly dialect: Dialect,
  ) {
    this.path = resolve(cwd, path);
  }

  /** Undefined if there is none yet. */
  read(): SavedPreview | undefined {
    if (!existsSync(this.path)) return undefined;
    const source = readText(this.path, this.cwd, LIMITS.fileBytes);
    if ("code" in source) throw new AlertformError([source]);
    // As mktemp leaves it.
    if (source.text.trim() === "") return undefined;
    needMemoryToParse(source.text, { what: "the saved state", fix: "start again without it", file: source.file });
    const { format, version, dialect, through, scheduler } = parse(source.text);
    const time = typeof through === "string" ? Date.parse(through) : NaN;
    if (format !== FORMAT) throw this.refusal("it is not the state of a preview, or is damaged");
    if (typeof version === "number" && version > VERSION) throw this.refusal("a newer alertform wrote it");
    if (version !== VERSION || Number.isNaN(time) || !isObject(scheduler)) throw this.refusal("it is damaged");
    if (dialect !== this.dialect) throw this.refusal(`it is not of dialect ${this.dialect}`);
    return { through: time, scheduler };
  }

  write({ through, scheduler }: SavedPreview): void {
    const { dialect } = this;
    const state = { format: FORMAT, version: VERSION, dialect, through: isoTime(through), scheduler };
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileAtomic.sync(this.path, `${JSON.stringify(state)}\n`);
    } catch (thrown) {
      const message = `cannot save the state in ${displayPath(this.path, this.cwd)}: ${messageOf(thrown)}`;
      throw new AlertformError({ code: "unwritable", message, fix: "give --state a file that you can write" });
    }
  }

  /** The task engine finds damage within the state, but does not know of the file. */
  blamed(thrown: unknown): AlertformError | undefined {
    const found = thrown instanceof AlertformError && thrown.problems[0]?.code === "invalid-saved-state";
    return found ? this.refusal(thrown.message) : undefined;
  }

  refusal(cause: string, fix = "give --state another file, or delete this one to start afresh"): AlertformError {
    return new AlertformError({
      code: "invalid-state",
      message: `cannot resume from this file: ${cause}`,
      fix,
      file: displayPath(this.path, this.cwd),
    });
  }
}

function parse(text: string): JsonObject {
  try {
    return asObject(JSON.parse(text));
  } catch {
    return {};
  }
}
