import { loginOf, requireAuthorOrPush } from "../access.ts";
import { addReviewComment, removeReviewComment, type ReviewComment, reviewCommentsOn } from "../reviews.ts";
import {
  type Call,
  created,
  found,
  type Need,
  NO_CONTENT,
  ok,
  paged,
  Refusal,
  type Reply,
  type Route,
} from "../route.ts";
import { reviewCommentJson, reviewJson } from "../shapes/reviews.ts";
import { findPull, type Repo } from "../state.ts";
import { editComment } from "../threads.ts";
import { changedSince, commentText } from "./comments.ts";
import { pullOf } from "./pulls.ts";

const READ: Need = ["read", "pull_requests"];
const WRITE: Need = ["write", "pull_requests"];
const RESOURCE = "PullRequestReviewComment";

export const reviewRoutes: readonly Route[] = [
  { name: "GET /repos/{owner}/{repo}/pulls/{pull_number}/reviews", needs: READ, handle: listReviews },
  { name: "GET /repos/{owner}/{repo}/pulls/{pull_number}/comments", needs: READ, handle: listComments },
  {
    name: "POST /repos/{owner}/{repo}/pulls/{pull_number}/comments/{comment_id}/replies",
    needs: WRITE,
    handle: createReply,
  },
  { name: "PATCH /repos/{owner}/{repo}/pulls/comments/{comment_id}", needs: WRITE, handle: updateComment },
  { name: "DELETE /repos/{owner}/{repo}/pulls/comments/{comment_id}", needs: WRITE, handle: deleteComment },
];

function listReviews(call: Call, repo: Repo): Reply {
  const pull = pullOf(call, repo);
  return paged(call, pull.reviews, (review) => reviewJson(repo, pull, review));
}

function listComments(call: Call, repo: Repo): Reply {
  const pull = pullOf(call, repo);
  const query = call.url.searchParams;
  const comments = changedSince(call, RESOURCE, reviewCommentsOn(repo, pull.number));
  if (query.get("sort") === "updated") comments.sort((a, b) => a.updatedAt.localeCompare(b.updatedAt));
  // GitHub ignores a direction that comes without `sort`.
  if (query.has("sort") && query.get("direction") === "desc") comments.reverse();
  return paged(call, comments, (comment) => reviewCommentJson(repo, pull, comment));
}

function createReply(call: Call, repo: Repo): Reply {
  const pull = pullOf(call, repo);
  const first = repo.reviewComments.get(Number(call.param("comment_id")));
  if (first?.number !== pull.number || first.inReplyTo !== undefined) {
    throw new Refusal(404, "Parent comment not found");
  }
  const reply = { author: loginOf(call.caller), body: commentText(call, RESOURCE), inReplyTo: first.id };
  return created(reviewCommentJson(repo, pull, addReviewComment(repo, pull, reply, first)));
}

function updateComment(call: Call, repo: Repo): Reply {
  const comment = writableComment(call, repo);
  editComment(comment, commentText(call, RESOURCE));
  return ok(reviewCommentJson(repo, found(findPull(repo, comment.number)), comment));
}

function deleteComment(call: Call, repo: Repo): Reply {
  removeReviewComment(repo, writableComment(call, repo));
  return NO_CONTENT;
}

function writableComment(call: Call, repo: Repo): ReviewComment {
  const comment = found(repo.reviewComments.get(Number(call.param("comment_id"))));
  requireAuthorOrPush(call.caller, repo, comment.author);
  return comment;
}
