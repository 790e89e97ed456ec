import { timestamp } from "./git/commits.ts";
import type { Comment, Pull, Repo } from "./state.ts";
import { newComment } from "./threads.ts";

export type ReviewState = "APPROVED" | "CHANGES_REQUESTED" | "COMMENTED" | "DISMISSED";

export interface Review {
  readonly id: number;
  readonly author: string;
  readonly commit: string;
  readonly submittedAt: string;
  state: ReviewState;
}

/** Where a review thread is. Its replies are in the same place. */
export interface Anchor {
  readonly commit: string;
  readonly path: string;
  readonly line: number;
  /** The diff from the start of the hunk down to the line. */
  readonly hunk: string;
}

export interface ReviewComment extends Comment, Anchor {
  readonly review: number;
  /** The first comment of its thread. */
  inReplyTo?: number;
}

export function addReview(repo: Repo, pull: Pull, author: string, state: ReviewState): Review {
  const review = { id: repo.world.nextId(), author, state, commit: pull.head.sha, submittedAt: timestamp() };
  pull.reviews.push(review);
  return review;
}

/** A dismissal is no new review: it changes the author's last verdict. */
export function dismissReview(pull: Pull, author: string): void {
  const verdict = pull.reviews.findLast((review) => review.author === author && review.state !== "COMMENTED");
  if (!verdict) throw new Error(`${author} has given #${pull.number} no verdict to dismiss.`);
  verdict.state = "DISMISSED";
}

/** Each comment comes in a review of its own, which follows any verdict that its author gave. */
export function addReviewComment(
  repo: Repo,
  pull: Pull,
  { author, body, inReplyTo }: Pick<ReviewComment, "author" | "body" | "inReplyTo">,
  { commit, path, line, hunk }: Anchor,
): ReviewComment {
  const review = addReview(repo, pull, author, "COMMENTED").id;
  const comment = {
    ...newComment(repo, pull.number, author, body),
    commit,
    path,
    line,
    hunk,
    review,
    inReplyTo,
  };
  repo.reviewComments.set(comment.id, comment);
  return comment;
}

export function reviewCommentsOn(repo: Repo, number: number): ReviewComment[] {
  return [...repo.reviewComments.values()].filter((comment) => comment.number === number);
}

/** A thread that loses its first comment starts with the next. */
export function removeReviewComment(repo: Repo, { id, number }: ReviewComment): void {
  repo.reviewComments.delete(id);
  const replies = reviewCommentsOn(repo, number).filter(({ inReplyTo }) => inReplyTo === id);
  for (const reply of replies) reply.inReplyTo = reply === replies[0] ? undefined : replies[0]?.id;
}
