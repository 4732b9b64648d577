import type { Json } from "../../../core/json";
import { AlertformError } from "../../../core/problems";
import type { Span } from "../../errors";
import type { Predicate } from "../../predicate/predicate";
import type { EventTable } from "../../table/table";
import type { Command } from "../ast";
import { Frame } from "./frame";
import { Scope } from "./scope";
import type { Summarizer } from "./summary";

export interface EsqlOptions {
  /** As the `_query` API takes them. */
  params?: Json;
  /** What a name means that neither the mapping, ECS nor the events know. */
  unknownColumns: "error" | "null";
  /** What a window is measured on. Default: the table's time field. */
  timeField?: string;
  /** For an event that lacks `timeField`. */
  fallbackTimeField?: string;
  filter?: Predicate;
  /** Told each thing once, however many runs there are. */
  warn(message: string, topic?: Topic): void;
}

/** Marks the warnings that a caller may want to word itself. */
export type Topic = "default-limit" | "no-index" | "no-time";

/** Times are milliseconds since the epoch. */
export interface Run {
  now: number;
  /** Only events with `after < time <= through` are read. */
  window?: { after: number; through: number };
}

export type Step = (frame: Frame) => Frame;
export type CommandOf<Name extends Command["command"]> = Command & { command: Name };

export function through(steps: readonly Step[], start: Frame): Frame {
  let frame = start;
  for (const step of steps) frame = step(frame);
  return frame;
}

class NotInAdvance extends Error {}

/** Stands in while types are worked out, which needs some value for what reads the clock or the window. */
const REHEARSAL: Run = { now: 86_400_000, window: { after: 0, through: 86_400_000 } };

/** A query as it is put together, command by command. */
export class Pipeline {
  scope = new Scope();
  source: () => Frame = () => Frame.blank(1);
  /** Done once, on all events. */
  readonly leading: Step[] = [];
  /** Done in each run, on its window. */
  readonly steps: Step[] = [];
  /** A STATS that is the first of the steps. `steps` counts it, and those right after it that treat each row by itself. */
  opening?: { stats: Summarizer; steps: number };
  /** The names of the commands so far. */
  readonly commands = new Set<string>();
  /** Of FROM. Undefined for ROW. */
  indices?: readonly string[];
  /** The fields of the source that the query names, in searches too. Computed columns are not among them. */
  readonly fields = new Set<string>();
  private current = REHEARSAL;
  private isInAdvance = false;
  private rowWise = true;
  private readonly warned = new Set<string>();
  private overheard?: Set<string>;

  constructor(
    readonly table: EventTable,
    readonly text: string,
    readonly options: EsqlOptions,
  ) {}

  get run(): Run {
    this.refuseInAdvance();
    return this.current;
  }

  set run(run: Run) {
    this.current = run;
  }

  /** Does work for runs that may never come. Undefined if it would read the run, warn or fail: only a real run may. */
  inAdvance<T>(work: () => T): T | undefined {
    this.isInAdvance = true;
    try {
      return work();
    } catch (thrown) {
      if (thrown instanceof NotInAdvance || thrown instanceof AlertformError) return undefined;
      throw thrown;
    } finally {
      this.isInAdvance = false;
    }
  }

  private refuseInAdvance(): void {
    if (this.isInAdvance) throw new NotInAdvance();
  }

  /** Whether a step that treats each row by itself has to be done in each run. */
  isPerRun(readsRun: boolean): boolean {
    return readsRun || !this.rowWise;
  }

  /** Such steps commute, since none overwrites a term, so those that can be done once go ahead of the others. */
  addRowWise(step: Step, readsRun: boolean): void {
    if (this.opening?.steps === this.steps.length) this.opening.steps++;
    (this.isPerRun(readsRun) ? this.steps : this.leading).push(step);
  }

  add(step: Step, stats?: Summarizer): void {
    if (stats && this.steps.length === 0) this.opening = { stats, steps: 1 };
    this.rowWise = false;
    this.steps.push(step);
  }

  /** Makes a function that does `work` at most once in each run. */
  oncePerRun<T>(work: () => T): () => T {
    let last: { run: Run; result: T } | undefined;
    return () => {
      if (last?.run !== this.run) last = { run: this.run, result: work() };
      return last.result;
    };
  }

  warn(message: string, topic?: Topic): void {
    this.overheard?.add(message);
    if (this.warned.has(message)) return;
    this.refuseInAdvance();
    this.warned.add(message);
    this.options.warn(message, topic);
  }

  /** Reports why an expression gave null. Reasons may quote values, so only the first few are told. */
  warnerFor({ start, end }: Span): (reason: string) => void {
    const reasons = new Set<string>();
    return (reason) => {
      if (reasons.size >= 20 || reasons.has(reason)) return;
      this.refuseInAdvance();
      reasons.add(reason);
      this.warn(`evaluation of [${this.text.slice(start, end)}] failed, treating result as null: ${reason}`);
    };
  }

  /** For work that other queries will share, which must hear its warnings too. */
  recording<T>(work: () => T): { result: T; warnings: ReadonlySet<string> } {
    const warnings = (this.overheard = new Set());
    try {
      return { result: work(), warnings };
    } finally {
      this.overheard = undefined;
    }
  }
}
