import type { z } from "zod";
import type { JsonObject } from "../../core/json";
import type { MaybePromise } from "../source";

export const COST = { tiny: 1, normal: 2, extraLarge: 10 } as const;
export const PRIORITY = { low: 1, normal: 50 } as const;

/** A `runAt` that never comes: the task waits for `runSoon`. */
export const NEVER = Number.MAX_SAFE_INTEGER;

/** How many tasks `runNow` takes at once, with a cluster. */
export const REQUEST_CAPACITY = 1000;

type TaskStatus = "idle" | "claiming" | "running" | "failed" | "unrecognized";

/** Times are milliseconds on the virtual clock. */
export interface Task {
  id: string;
  type: string;
  /** Absent for a task that runs once. */
  intervalMs?: number;
  enabled: boolean;
  priority?: number;
  status: TaskStatus;
  attempts: number;
  runAt: number;
  scheduledAt: number;
  startedAt?: number;
  retryAt?: number;
  ownerId?: string;
  state: JsonObject;
  stateVersion?: number;
}

/** `runAt` defaults to now. */
export type NewTask = Pick<Task, "id" | "type"> &
  Partial<Pick<Task, "intervalMs" | "enabled" | "priority" | "runAt" | "state">>;

/** Version 1 first. `up` takes the state of the version before, or of its own, so it must be repeatable. */
export type StateVersions = readonly { schema: z.ZodObject; up: (state: JsonObject) => JsonObject }[];

export interface RunResult {
  /** How long the run takes on the virtual clock. Default: 0. */
  durationMs?: number;
  /** Default: as it was. */
  state?: JsonObject;
  /** In place of the next regular time. */
  runAt?: number;
  error?: { message: string; unrecoverable?: boolean; retryAt?: number };
}

export interface TaskType {
  name: string;
  cost?: number;
  priority?: number;
  timeoutMs?: number;
  maxAttempts?: number;
  /** On one node. */
  maxConcurrency?: number;
  /** Types that name the same group share one `maxConcurrency`. */
  concurrencyGroup?: string;
  stateVersions?: StateVersions;
  /**
   * Called at the moment the task starts. Tasks that start together may be awaited together. A failed run is a
   * result with an `error`; a throw ends the whole simulation.
   */
  run(task: Readonly<Task>, now: number): MaybePromise<RunResult>;
}

export const STRATEGIES = ["mget", "update_by_query"] as const;
export type Strategy = (typeof STRATEGIES)[number];

/** Kibana nodes that poll for tasks. What is left out takes the strategy's default. */
export interface ClusterSettings {
  nodes: number;
  /** Default: `mget`. */
  strategy?: Strategy;
  capacity?: number;
  pollIntervalMs?: number;
}

export type Cluster = Required<ClusterSettings>;

const DEFAULT_POLL_MS = { mget: 500, update_by_query: 3000 };

export function clusterOf({ nodes, strategy = "mget", capacity = 10, pollIntervalMs }: ClusterSettings): Cluster {
  return { nodes, strategy, capacity, pollIntervalMs: pollIntervalMs ?? DEFAULT_POLL_MS[strategy] };
}

export interface RunRecord {
  task: Readonly<Task>;
  /** From 0. */
  node: number;
  /** When it was due. Its drift is `startedAt - dueAt`. */
  dueAt: number;
  startedAt: number;
  endedAt: number;
  result: "Success" | "RetryScheduled" | "Failed";
}

export interface PollRecord {
  node: number;
  time: number;
  result: "NoTasksClaimed" | "RanOutOfCapacity" | "PoolFilled";
  /** The share of the node's capacity in use once the cycle has started its tasks, in percent. */
  load: number;
  /** As the node has adjusted it. */
  pollIntervalMs: number;
  /** More than 1 where it stands for a stretch of empty cycles that were skipped; `time` is then the last one's. */
  cycles: number;
}

export interface TaskObserver {
  /** When a run has ended. */
  onRun?(record: RunRecord): void;
  /** In order of time for each node, but not across nodes. */
  onPoll?(record: PollRecord): void;
  /** In place of `onPoll`, for a cycle that Elasticsearch refused. */
  onPollError?(record: { node: number; time: number; message: string }): void;
}

/** A stretch in which Elasticsearch is slow or refuses claims. It affects cycles that start in it, `to` excluded. */
export interface Trouble {
  from: number;
  to: number;
  cycleMs?: number;
  error?: "too many requests" | "cluster block";
}

export interface ManagerOptions {
  types: readonly TaskType[];
  /** Where the clock starts. A saved clock never goes back. */
  now: number;
  /** Without one, every task starts exactly when it is due, higher priorities first, and takes no time. */
  cluster?: ClusterSettings;
  /** How long a poll cycle takes, from its search to the start of its tasks. Default: 0. */
  cycleMs?: number;
  troubles?: readonly Trouble[];
  /** What `save` gave. State is migrated as it is read. Throws `AlertformError` if it cannot be used. */
  saved?: JsonObject;
  observer?: TaskObserver;
}

/** Kibana's task manager on a virtual clock. Equal calls give equal runs. Refusals are `AlertformError`s. */
export interface Scheduler {
  readonly now: number;
  get(id: string): Readonly<Task> | undefined;
  tasks(): Iterable<Readonly<Task>>;
  schedule(task: NewTask): void;
  /** As Kibana enables many rules at once: each is first due after a delay of its own. */
  scheduleSpread(tasks: readonly NewTask[]): void;
  /** An id that exists is a success, and takes the new interval. */
  ensureScheduled(task: NewTask): void;
  remove(id: string): void;
  /** Validates the state against its type's latest version. */
  writeState(id: string, state: JsonObject): void;
  /** Makes a task due now. It may be called from within another task's run. */
  runSoon(id: string): void;
  /** Claims these ahead of all others, and resolves once each has run: to why it failed, or undefined. */
  runNow(ids: readonly string[]): Promise<(string | undefined)[]>;
  /** Moves the clock to `time`, starting all that is claimed up to and at it. Idle time is skipped. */
  runUntil(time: number): Promise<void>;
  /** Everything needed to go on from here: tasks, pollers and runs in progress. */
  save(): JsonObject;
}
