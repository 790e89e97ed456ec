import type { Logger } from "pino";
import type { GitHub, RepoName } from "../github/github.ts";
import type { Model } from "../pipeline/model.ts";
import type { Host } from "../settings/load.ts";
import type { Operator } from "./operator.ts";

/** The outside world, as a shell hands it to a job. */
export interface Services {
  readonly host: Host;
  readonly github: GitHub;
  readonly model: Model;
  readonly operator: Operator;
  readonly log: Logger;
  readonly signal?: AbortSignal;
}

/** A comment on a pull request. */
export interface CommentRequest {
  readonly repo: RepoName;
  readonly pull: number;
  readonly comment: { readonly id: number; readonly author: string; readonly body: string };
}
