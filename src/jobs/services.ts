import type { Logger } from "pino";
import { Failure } from "../failure.ts";
import { GitHubFailure, type GitHub } from "../github/github.ts";
import type { Model } from "../pipeline/model.ts";
import type { Queue } from "../queue/queue.ts";
import type { Host } from "../settings/load.ts";
import type { Settings } from "../settings/schema.ts";
import type { NewEntry } from "../store/audit.ts";
import type { Records } from "../store/records.ts";
import type { Operator } from "./operator.ts";

/** The outside world, as a shell hands it to a job. */
export interface Services {
  readonly host: Host;
  readonly github: GitHub;
  /** Connects with a token from the settings, on the hosts that honour one. */
  readonly withToken?: (token: string) => GitHub;
  /** Undefined when there is no API key. */
  readonly modelFor: (settings: Settings) => Model | undefined;
  readonly operator: Operator;
  readonly log: Logger;
  readonly signal?: AbortSignal;
  /** Whether the job is run again if it throws. Otherwise every failure ends in a reply. */
  readonly willRetry?: boolean;
  readonly onStage?: (stage: string) => void;
  /** Only the App has it. The Action and the command line end with their one run. */
  readonly tracking?: Tracking;
}

/** What lets docNerd remember a request, and act again later. */
export interface Tracking {
  readonly records: Records;
  readonly queue: Pick<Queue, "add" | "cancel" | "find" | "unfinished">;
  readonly job: { readonly id: string; readonly lane: string };
  /** Adds to the audit log. A resumed job may say the same again, and it is kept once. */
  readonly audit: (entry: Omit<NewEntry, "repository" | "pull" | "job">) => Promise<void>;
  /** Tells the operator's chat, once for each job and topic. */
  readonly notify: (topic: string, text: string) => Promise<void>;
  /** The App's installation on the source repository. */
  readonly installation: number;
}

export type AppServices = Services & { readonly tracking: Tracking };

/** Lets through what is not worth a reply yet: a cancellation, or a failure that may pass by the next attempt. */
export function rethrowIfRetried(error: unknown, { signal, willRetry }: Services): void {
  signal?.throwIfAborted();
  if (willRetry && mayPass(error)) throw error;
}

/** Whether trying again could help. An error that nobody foresaw gets the benefit of the doubt. */
export function mayPass(error: unknown): boolean {
  if (!(error instanceof GitHubFailure)) return !(error instanceof Failure);
  return error.kind === "unavailable" || error.kind === "rate-limited";
}
