/** Work that was asked for. It is stored before anyone is told so. */
export interface NewJob {
  /** The same event always gives the same id, so that a redelivery adds nothing. */
  readonly id: string;
  readonly installation: number;
  /** `owner/name`, in lower case. */
  readonly repository: string;
  /** Jobs of one lane run one at a time, in the order that they came. */
  readonly lane: string;
  /** JSON, which the worker parses. */
  readonly task: unknown;
}

export interface Job extends NewJob {
  /** 1 on the first. A crash uses one up; a shutdown, or a retry that is free, does not. */
  readonly attempt: number;
  /** Whether any earlier start, counted or not, may have done part of the work. */
  readonly isResumed: boolean;
}

export type Ending =
  | { readonly kind: "finished"; readonly outcome: string }
  | { readonly kind: "retry"; readonly at: Date; readonly isFree?: boolean };

/**
 * `signal` aborts when the job is no longer this process's: on shutdown, on cancellation, or when its
 * lease is lost. What the worker then returns or throws is ignored.
 */
export type Worker = (job: Job, signal: AbortSignal) => Promise<Ending>;

export type Scope = { readonly installation: number } | { readonly repository: string };

export interface Queue {
  /** Resolves once the job would survive a crash. */
  add(job: NewJob): Promise<void>;
  /** Starts taking jobs, at most this many at once, and fairly between installations. */
  work(worker: Worker, concurrency: number): void;
  /** Ends the waiting and running jobs in a scope, in whichever process they are. */
  cancel(scope: Scope | { readonly job: string }): Promise<void>;
  /** The waiting and running jobs of a lane, oldest first. */
  unfinished(lane: string): Promise<(NewJob & { readonly isRunning: boolean })[]>;
  /** A job in any state, until it is pruned or its task is forgotten. */
  find(id: string): Promise<(NewJob & { readonly isFinished: boolean }) | undefined>;
  /** Resolves when no job is waiting or running. */
  idle(): Promise<void>;
  /** Rejects when the queue cannot take or hand out work. */
  ping(): Promise<void>;
  /** Takes no more jobs, and hands the running ones back for the next process. */
  stop(): Promise<void>;
}
