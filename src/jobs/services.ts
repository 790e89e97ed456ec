import type { Logger } from "pino";
import { Failure } from "../failure.ts";
import { GitHubFailure, type GitHub, type RepoName } from "../github/github.ts";
import type { Model } from "../pipeline/model.ts";
import type { Host } from "../settings/load.ts";
import type { Settings } from "../settings/schema.ts";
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
}

/** A comment on a pull request. */
export interface CommentRequest {
  readonly repo: RepoName;
  readonly pull: number;
  readonly comment: { readonly id: number; readonly author: string; readonly body: string };
}

/** Lets through what is not worth a reply yet: a cancellation, or a failure that may pass by the next attempt. */
export function rethrowIfRetried(error: unknown, { signal, willRetry }: Services): void {
  signal?.throwIfAborted();
  const mayPass =
    error instanceof GitHubFailure
      ? error.kind === "unavailable" || error.kind === "rate-limited"
      : !(error instanceof Failure);
  if (willRetry && mayPass) throw error;
}
