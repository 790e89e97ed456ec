import { DEFAULT_TRIGGER_PHRASE } from "../../commands/phrase.ts";
import { Failure, messageOf } from "../../failure.ts";
import { LIMITS } from "../../limits.ts";
import { clip } from "../../pipeline/prompt-text.ts";
import type { Step } from "../document.ts";
import { code, message, prose } from "./markdown.ts";

// People's scripts and habits depend on these four phrases, to the letter.
export const NO_BRANCH = "I couldn't find that branch";
export const DONE = "Here is the link to the Doc changes";
const ACCEPTED = "yes, working on it";
export const ERROR = "I ran into an error generating docs";

export const REFUSAL = "Sorry, only people with write access to this repository can ask me for docs.";

export const PROGRESS: Readonly<Record<Step | "finished", string>> = {
  narrative: "Reading the pull request…",
  triage: "Finding the pages…",
  write: "Writing…",
  adequacy: "Writing…",
  review: "Reviewing the edits…",
  publish: "Writing the docs PR…",
  finished: "Finished: see my next comment.",
};

const MAX_CAUSE_LENGTH = 20_000;

export function progressReply(step: keyof typeof PROGRESS, branch?: string): string {
  return `${ACCEPTED}\n\n${branch === undefined ? "" : `${code(branch)}: `}${PROGRESS[step]}`;
}

/** The example is in a code span, so that quoting this reply starts nothing. */
export function helpReply(triggerPhrase = DEFAULT_TRIGGER_PHRASE): string {
  return `I update the docs for a pull request. Comment ${code(`${triggerPhrase} <branch>`)} with a branch of the docs repository, or several separated by commas.`;
}

export function tooManyBranchesReply(count: number): string {
  return `That names ${count} branches, and the limit is ${LIMITS.branchesPerComment} a comment. Split them over several comments.`;
}

export function errorReply(error: unknown): string {
  const cause = clip(messageOf(error), MAX_CAUSE_LENGTH);
  if (error instanceof Failure) return `${ERROR}.\n\n${message(cause)}`;
  return `${ERROR}.\n\nThis is a bug in docNerd, not a fault in your request: ${prose(cause)}\n\nWhoever runs docNerd will find the details in its log.`;
}
