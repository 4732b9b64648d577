import { existsSync, readdirSync, readFileSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import writeFileAtomic from "write-file-atomic";
import type { Secrets } from "../clients/secrets";
import type { SecretRef } from "../clients/settings";
import { mapLimit } from "../core/concurrency";
import { sha256 } from "../core/hash";
import { asString, isObject, type JsonObject, sortKeys } from "../core/json";
import { needMemoryToParse } from "../core/memory";
import { AlertformError, codeOf, messageOf } from "../core/problems";
import { type Dialect, DIALECTS, type Kind, type ServerFacts, type Stored } from "../kinds/kind";
import { acquireLock } from "./lock";
import type { Operation, Target, TargetDescription, WriteOptions } from "./target";

const FORMAT = "alertform-local-target";
const VERSION = 1;
const MARKER = "alertform-target.json";
const LOCKS = "locks";
const OBJECTS = { what: "the local target's objects", fix: "split the project" };

/**
 * A folder that stands in for the servers. It holds the bodies that they would be sent, one file per object,
 * each written atomically: a killed apply leaves every object either as it was or as it should be.
 */
export class LocalTarget implements Target {
  private release?: () => Promise<void>;

  constructor(
    readonly description: TargetDescription,
    private readonly folder: string,
    private readonly secrets: Secrets,
  ) {}

  location(): string {
    return this.folder;
  }

  facts(): Promise<Partial<ServerFacts>> {
    return this.guard(() => {
      const dialect = this.storedDialect();
      return dialect ? { dialect } : {};
    });
  }

  spaces(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  usedSpaces(): Promise<string[]> {
    return this.guard(() => entries(join(this.folder, "objects")).filter((name) => !name.startsWith(".")));
  }

  list(kind: Kind, space: string, facts: ServerFacts): Promise<Stored[]> {
    return this.guard(() => {
      const dialect = this.storedDialect() ?? facts.dialect;
      if (dialect !== facts.dialect) {
        const message = `holds the ${dialect} dialect, not ${facts.dialect}`;
        throw this.failure("wrong-dialect", message, "use another folder for it, with --target local:DIR");
      }
      const folder = join("objects", space, kind.name);
      // A killed write leaves a temporary file, whose name has a further suffix.
      return entries(join(this.folder, folder))
        .filter((name) => name.endsWith(".json") && !name.startsWith("."))
        .map((name) => this.readObject(join(folder, name)));
    });
  }

  /** Only references are stored, but a rehearsal should stop where the real apply would. */
  checkSecret(secret: SecretRef, purpose: string): void {
    this.secrets.resolve(secret, purpose);
  }

  caller(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  async write(operations: readonly Operation[], options: WriteOptions): Promise<void> {
    await this.guard(async () => {
      if (this.storedDialect()) return;
      await save(join(this.folder, MARKER), { format: FORMAT, version: VERSION, dialect: options.facts.dialect });
    });
    await mapLimit(operations, options.concurrency, async (operation) => {
      if (options.signal?.aborted) return;
      const failure = await this.guard(() => this.perform(operation)).catch((thrown: unknown) => thrown);
      options.onResult(operation, failure);
    });
  }

  lock(): Promise<void> {
    return this.guard(async () => {
      this.storedDialect();
      this.release ??= await acquireLock(join(this.folder, LOCKS), `the local target ${this.description.directory}`);
    });
  }

  async close(): Promise<void> {
    await this.release?.();
  }

  private async perform(operation: Operation): Promise<undefined> {
    const { serverId, id, wire } = operation.action === "delete" ? operation.live : operation.object;
    // The hash keeps apart ids that differ only in letter case, or in characters that a file name cannot hold.
    const name = `${serverId.replace(/[^\w-]/g, "_").slice(0, 80)}-${sha256(serverId).slice(0, 12)}.json`;
    const file = join(this.folder, "objects", operation.space, operation.kind.name, name);
    if (operation.action === "delete") await rm(file, { force: true });
    else await save(file, { server_id: serverId, id, object: wire });
  }

  /** Undefined until the first write. Refuses a folder that is something else's, or a later release's. */
  private storedDialect(): Dialect | undefined {
    if (!existsSync(join(this.folder, MARKER))) {
      const foreign = (name: string) => name !== LOCKS && !name.startsWith(MARKER) && !name.startsWith(".");
      if (!entries(this.folder).some(foreign)) return undefined;
      throw this.failure("not-a-local-target", `has other files in it, and no ${MARKER}`, "name a new or empty folder");
    }
    const { format, version, dialect } = this.readFile(MARKER);
    if (format === FORMAT && typeof version === "number" && version > VERSION) {
      const message = `has format version ${version}, and this alertform reads up to ${VERSION}`;
      throw this.failure("newer-format", message, "upgrade alertform");
    }
    const known = DIALECTS.find((name) => name === dialect);
    if (format !== FORMAT || version !== VERSION || !known) throw this.damaged(MARKER);
    return known;
  }

  private readObject(name: string): Stored {
    const { server_id: serverId, id, object } = this.readFile(name);
    if (typeof serverId !== "string" || !isObject(object)) throw this.damaged(name);
    return { serverId, id: asString(id), wire: object };
  }

  private readFile(name: string): JsonObject {
    const text = readFileSync(join(this.folder, name), "utf8").replace(/^\uFEFF/, "");
    needMemoryToParse(text, OBJECTS);
    try {
      const value: unknown = JSON.parse(text);
      if (isObject(value)) return value;
    } catch {
      // Reported below, like any other content that is not ours.
    }
    throw this.damaged(name);
  }

  private damaged(name: string): AlertformError {
    return this.failure(
      "damaged-local-target",
      `has a damaged file, ${name}`,
      "restore it, or delete it and apply again",
    );
  }

  private failure(code: string, message: string, fix: string): AlertformError {
    return new AlertformError({ code, message: `the local target ${this.description.directory} ${message}`, fix });
  }

  /** Turns what the file system throws into a problem. */
  private async guard<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (thrown) {
      if (codeOf(thrown) === undefined) throw thrown;
      const fix = "check that it is a folder that you may write to, on a disk with room";
      throw this.failure("local-target-failed", `cannot be used: ${messageOf(thrown)}`, fix);
    }
  }
}

function entries(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (thrown) {
    if (codeOf(thrown) === "ENOENT") return [];
    throw thrown;
  }
}

async function save(file: string, value: JsonObject): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await writeFileAtomic(file, `${JSON.stringify(sortKeys(value), null, 2)}\n`);
}
