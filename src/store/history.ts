import type { Cause, Ending, RunOutcome, RunReport, RunSummary } from "./records.ts";

/** The records, as the operator reads them. */
export interface History {
  /** Newest first. */
  runs(filter: RunFilter): Promise<RunSummary[]>;
  /** The report is absent until the run ends, and once it has been pruned. */
  run(id: number): Promise<(RunSummary & { readonly report?: RunReport }) | undefined>;
  /** Those with a run, spend or an ending on record, sorted. */
  repositories(): Promise<string[]>;
  /** `day` is the time of its UTC midnight. A day with no spend has no row. */
  spend(
    since: number,
  ): Promise<{ readonly repository: string; readonly day: number; readonly dollars: number }[]>;
  endings(
    since: number,
  ): Promise<{ readonly repository: string; readonly ending: Ending; readonly count: number }[]>;
  /** The unfinished jobs: those that are running, then the oldest. */
  jobs(limit: number): Promise<QueuedJob[]>;
}

export interface RunFilter {
  readonly repository?: string;
  readonly outcome?: RunOutcome;
  readonly cause?: Cause;
  /** A login, in any case. */
  readonly asker?: string;
  /** Only runs with a smaller id. */
  readonly before?: number;
  readonly limit: number;
}

export interface QueuedJob {
  readonly id: string;
  readonly repository: string;
  /** The task's kind, and its pull request if it has one. The rest can hold what people wrote. */
  readonly kind: string;
  readonly pull?: number;
  readonly isRunning: boolean;
  readonly attempts: number;
  readonly createdAt: number;
  /** When a job that failed is tried again. */
  readonly retryAt?: number;
}
