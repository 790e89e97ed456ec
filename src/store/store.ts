import type { BlobCache } from "../github/blob-cache.ts";
import type { ModelReply } from "../pipeline/model.ts";
import type { Scope } from "../queue/queue.ts";
import type { AuditLog } from "./audit.ts";
import type { History } from "./history.ts";
import type { Records } from "./records.ts";

/** All that outlives a process, besides the jobs themselves. */
export interface Store {
  /** The cache as one installation sees it, so that what it read can go when it does. */
  blobs(installation: number): BlobCache;
  /** Model replies that a job has paid for. They go when the job ends. */
  readonly replies: {
    get(job: string, key: string): Promise<ModelReply | undefined>;
    put(job: string, key: string, reply: ModelReply): Promise<void>;
  };
  readonly records: Records;
  readonly history: History;
  readonly audit: AuditLog;
  /** Sums that only grow, and that pruning leaves alone. The queue adds `jobs`, labelled by outcome. */
  readonly totals: {
    add(amounts: readonly Total[]): Promise<void>;
    all(): Promise<Total[]>;
  };
  /** Runs `call` once fewer than `limit` are running, counted over every process. */
  withModelSlot<Result>(
    limit: number,
    signal: AbortSignal | undefined,
    call: () => Promise<Result>,
  ): Promise<Result>;
  backlog(): Promise<{
    readonly waiting: number;
    readonly running: number;
    readonly oldestWaitingMs: number;
  }>;
  /** Deletes a scope's cached content, its tasks' text, and its records but for spend and endings. */
  forget(scope: Scope): Promise<void>;
  /** Deletes old jobs, blobs and records. */
  prune(now: Date): Promise<void>;
  ping(): Promise<void>;
}

export interface Total {
  readonly name: string;
  readonly label: string;
  readonly value: number;
}
