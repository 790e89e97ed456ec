import { commitAt } from "../git/commits.ts";
import type { ReviewComment } from "../reviews.ts";
import type { Json } from "../shapes/accounts.ts";
import { reviewCommentJson } from "../shapes/reviews.ts";
import { commentJson, fullPullJson, issueJson, labelJson, pullJson } from "../shapes/threads.ts";
import type { Comment, Issue, Pull, PullAction, Repo } from "../state.ts";
import type { WebhookEvent } from "../webhooks.ts";
import { repoEvent } from "./envelope.ts";

export type CommentAction = "created" | "edited" | "deleted" | "pinned" | "unpinned";

export function commentEvent(
  repo: Repo,
  thread: Issue | Pull,
  comment: Comment,
  action: CommentAction,
): WebhookEvent {
  return repoEvent(repo, "issue_comment", comment.author, {
    action,
    ...(action === "edited" && { changes: { body: { from: comment.earlierBodies.at(-1) ?? "" } } }),
    issue: issueJson(repo, thread),
    comment: commentJson(repo, thread, comment),
  });
}

export function reviewCommentEvent(repo: Repo, pull: Pull, comment: ReviewComment): WebhookEvent {
  return repoEvent(repo, "pull_request_review_comment", comment.author, {
    action: "created",
    comment: reviewCommentJson(repo, pull, comment),
    pull_request: pullJson(repo, pull),
  });
}

export function pullEvent(repo: Repo, pull: Pull, action: PullAction): WebhookEvent {
  return repoEvent(repo, "pull_request", pull.latest[action]?.by ?? pull.author, {
    action,
    number: pull.number,
    pull_request: fullPullJson(repo, pull),
    ...particulars(repo, pull, action),
  });
}

function particulars(repo: Repo, pull: Pull, action: PullAction): Json {
  const subject = pull.latest[action]?.subject;
  switch (action) {
    case "synchronize":
      return { before: subject ?? commitAt(repo.git, pull.head.sha).parents[0], after: pull.head.sha };
    case "edited":
      return { changes: subject === undefined ? { body: { from: "" } } : { title: { from: subject } } };
    case "labeled":
    case "unlabeled": {
      const name = subject ?? (action === "labeled" ? pull.labels.at(-1) : undefined);
      if (name === undefined) throw new Error(`${repo.fullName}#${pull.number} was never ${action}.`);
      return { label: labelJson(repo, name) };
    }
    default:
      return {};
  }
}
