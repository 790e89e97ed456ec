import type { PullRequestSummary, Repository } from "../../github/github.ts";
import type { Proposal } from "../../pipeline/proposal.ts";
import type { Stage } from "../../pipeline/propose.ts";
import type { Receipt } from "../../pipeline/receipt.ts";
import type { Revision } from "../../pipeline/revise.ts";
import type { Cause } from "../../store/records.ts";
import type { Configuration } from "../configuration.ts";
import type { Published } from "../docs-pr/publish.ts";
import type { Resolved } from "../targets.ts";

/** A request for docs that has passed the access checks. */
export interface DocRequest extends Configuration {
  /** The same on every attempt. By it, an attempt knows the commit that an earlier one made. */
  readonly id: string;
  readonly cause: Cause;
  readonly source: Repository;
  readonly docs: Repository;
  readonly pullNumber: number;
  /** As they were typed: each may be a branch, a group or a Mike version. */
  readonly branches: readonly string[];
  /** Branches to leave out, whatever `branches` stands for. */
  readonly except?: readonly string[];
  /** The one branch to keep, of all that `branches` stands for. */
  readonly only?: string;
  readonly asker?: string;
  readonly guidance?: string;
  readonly revision?: Omit<Revision, "pages">;
  /** The edits join the rolling docs PR, and get none of their own. */
  readonly isRolling?: boolean;
  /** An interrupted attempt may have opened the docs PR already. */
  readonly isResumed?: boolean;
}

export type Step = Stage | "publish";

export interface Observer {
  /** Called once, when a branch turns out to exist and to be allowed, and before anything is spent. */
  readonly onAccepted?: () => Promise<void>;
  readonly onStep?: (step: Step, branch: string) => void;
}

/** How one run ended. */
export type RunResult = { readonly branch: string } & (
  | { readonly kind: "failed"; readonly error: unknown; readonly receipt: Receipt }
  /** The docs PR that was to be changed has been merged or closed. */
  | { readonly kind: "ended" }
  | {
      readonly kind: "no-edits";
      readonly proposal: Proposal;
      readonly docsPull?: PullRequestSummary;
      readonly hasUndone?: boolean;
    }
  /** Nothing was left of the docs PR's edits, so it was closed. */
  | { readonly kind: "withdrawn"; readonly proposal: Proposal; readonly docsPull: PullRequestSummary }
  | { readonly kind: "previewed"; readonly proposal: Proposal }
  | ({
      readonly kind: "published";
      readonly proposal: Proposal;
      readonly releaseNote: readonly string[];
    } & Published)
);

export type BranchResult =
  | RunResult
  | Extract<Resolved, { kind: "missing" }>
  | { readonly kind: "refused"; readonly branch: string; readonly objections: readonly string[] };

/** Whether a cause only changes a docs PR that is open, and never opens one. */
export function needsOpenPull(cause: Cause): boolean {
  return cause === "revise" || cause === "update" || cause === "conflict";
}

/** Whether a person asked, in so many words, for a docs PR. */
export function isAskedFor(cause: Cause): boolean {
  return cause === "comment" || cause === "button";
}
