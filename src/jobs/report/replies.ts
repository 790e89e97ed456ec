import { Failure, messageOf } from "../../failure.ts";
import { LIMITS } from "../../limits.ts";
import { clip } from "../../text/compose.ts";
import type { Step } from "../run/request.ts";
import { code, message, prose } from "./markdown.ts";

// People's scripts and habits depend on these four phrases, to the letter.
export const NO_BRANCH = "I couldn't find that branch";
export const DONE = "Here is the link to the Doc changes";
const ACCEPTED = "yes, working on it";
export const ERROR = "I ran into an error generating docs";

export const NEEDS_APP =
  "That command needs the docNerd App. As an Action, I remember nothing between comments.";

export const NOT_OPEN =
  "The docs PR is no longer open, so I changed nothing. For a new one, ask for docs on the source pull request.";

export const PROGRESS: Readonly<Record<Step | "finished" | "cancelled", string>> = {
  narrative: "Reading the pull request…",
  triage: "Finding the pages…",
  write: "Writing…",
  adequacy: "Writing…",
  review: "Reviewing the edits…",
  publish: "Writing the docs PR…",
  finished: "Finished: see my next comment.",
  cancelled: "Cancelled.",
};

const MAX_CAUSE_LENGTH = 20_000;

export function progressReply(step: keyof typeof PROGRESS, branch?: string): string {
  return `${ACCEPTED}\n\n${branch === undefined ? "" : `${code(branch)}: `}${PROGRESS[step]}`;
}

export function refusalReply(isDocsPull = false): string {
  return `Sorry, only people with write access to ${isDocsPull ? "the source" : "this"} repository can ask me for that.`;
}

export function tooManyBranchesReply(count: number): string {
  return `That names ${count} branches, and the limit is ${LIMITS.branchesPerComment} a comment. Split them over several comments.`;
}

export function errorReply(error: unknown): string {
  const cause = clip(messageOf(error), MAX_CAUSE_LENGTH);
  if (error instanceof Failure) return `${ERROR}.\n\n${message(cause)}`;
  return `${ERROR}.\n\nThis is a bug in docNerd, not a fault in your request: ${prose(cause)}\n\nWhoever runs docNerd will find the details in its log.`;
}

/** For a public repository, when the cause could quote a private repository. */
export function privateErrorReply(): string {
  return `${ERROR}.\n\nThe details could quote a private repository, so they are not shown here. Whoever runs docNerd will find them in its log.`;
}
