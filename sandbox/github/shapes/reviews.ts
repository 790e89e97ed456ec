import type { Review, ReviewComment } from "../reviews.ts";
import type { Pull, Repo } from "../state.ts";
import { apiUrl, fill, identity, type Json } from "./accounts.ts";
import { authorship, noReactions, threadUrl } from "./threads.ts";

export function reviewJson(repo: Repo, pull: Pull, review: Review): Json {
  return {
    ...identity("PullRequestReview", review.id),
    ...authorship(repo, review.author),
    ...placeJson(repo, pull, `pullrequestreview-${review.id}`),
    body: "",
    state: review.state,
    commit_id: review.commit,
    submitted_at: review.submittedAt,
  };
}

export function reviewCommentJson(repo: Repo, pull: Pull, comment: ReviewComment): Json {
  const url = apiUrl(repo, `/pulls/comments/${comment.id}`);
  return {
    ...identity("PullRequestReviewComment", comment.id),
    ...authorship(repo, comment.author),
    ...placeJson(repo, pull, `discussion_r${comment.id}`, { self: { href: url } }),
    ...fill("commit_id original_commit_id", comment.commit),
    ...fill("line original_line", comment.line),
    ...fill("position original_position", comment.hunk.split("\n").length - 1),
    ...fill("start_line original_start_line start_side", null),
    ...(comment.inReplyTo !== undefined && { in_reply_to_id: comment.inReplyTo }),
    url,
    pull_request_review_id: comment.review,
    path: comment.path,
    diff_hunk: comment.hunk,
    side: "RIGHT",
    subject_type: "line",
    body: comment.body,
    reactions: noReactions(url),
    created_at: comment.createdAt,
    updated_at: comment.updatedAt,
  };
}

function placeJson(repo: Repo, pull: Pull, fragment: string, links: Json = {}): Json {
  const page = `${threadUrl(repo, pull)}#${fragment}`;
  const url = apiUrl(repo, `/pulls/${pull.number}`);
  return {
    html_url: page,
    pull_request_url: url,
    _links: { ...links, html: { href: page }, pull_request: { href: url } },
  };
}
