import { z } from "zod";
import { authorise, loginOf, requireAuthorOrPush } from "../access.ts";
import {
  bodyOf,
  type Call,
  created,
  found,
  invalid,
  type Need,
  NO_CONTENT,
  ok,
  paged,
  Refusal,
  type Reply,
  type Route,
} from "../route.ts";
import { commentJson, labelJson } from "../shapes/threads.ts";
import { type Comment, commentsOn, type Issue, type Pull, type Repo } from "../state.ts";
import { addComment, addLabel, editComment, removeLabel } from "../threads.ts";
import { changedSince, commentText } from "./comments.ts";

const READ: Need = ["read", "issues", "pull_requests"];
const WRITE: Need = ["write", "issues", "pull_requests"];
const RESOURCE = "IssueComment";
const MAX_LABEL = 50;

const Labels = z.object({ labels: z.array(z.string()).min(1) });

export const issueRoutes: readonly Route[] = [
  { name: "GET /repos/{owner}/{repo}/issues/{issue_number}/comments", needs: READ, handle: listComments },
  { name: "POST /repos/{owner}/{repo}/issues/{issue_number}/comments", needs: WRITE, handle: createComment },
  { name: "PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}", needs: WRITE, handle: updateComment },
  { name: "DELETE /repos/{owner}/{repo}/issues/comments/{comment_id}", needs: WRITE, handle: deleteComment },
  { name: "POST /repos/{owner}/{repo}/issues/{issue_number}/labels", needs: WRITE, handle: addLabels },
  {
    name: "DELETE /repos/{owner}/{repo}/issues/{issue_number}/labels/{name}",
    needs: WRITE,
    handle: deleteLabel,
  },
];

function listComments(call: Call, repo: Repo): Reply {
  const thread = found(repo.threads.get(Number(call.param("issue_number"))));
  const comments = changedSince(call, RESOURCE, commentsOn(repo, thread.number));
  return paged(call, comments, (comment) => commentJson(repo, thread, comment));
}

function createComment(call: Call, repo: Repo): Reply {
  const thread = writableThread(call, repo, Number(call.param("issue_number")));
  const comment = addComment(repo, thread.number, loginOf(call.caller), commentText(call, RESOURCE));
  return created(commentJson(repo, thread, comment));
}

function updateComment(call: Call, repo: Repo): Reply {
  const { thread, comment } = writableComment(call, repo);
  editComment(comment, commentText(call, RESOURCE));
  return ok(commentJson(repo, thread, comment));
}

function deleteComment(call: Call, repo: Repo): Reply {
  repo.comments.delete(writableComment(call, repo).comment.id);
  return NO_CONTENT;
}

function addLabels(call: Call, repo: Repo): Reply {
  const thread = threadToLabel(call, repo);
  const { labels } = bodyOf(call, Labels);
  if (labels.some((name) => name.trim() === "" || name.length > MAX_LABEL)) {
    throw invalid("Label", { field: "name" });
  }
  for (const name of labels) addLabel(thread, name, loginOf(call.caller));
  return ok(thread.labels.map((name) => labelJson(repo, name)));
}

function deleteLabel(call: Call, repo: Repo): Reply {
  const thread = threadToLabel(call, repo);
  if (!removeLabel(thread, call.param("name"), loginOf(call.caller))) {
    throw new Refusal(404, "Label does not exist");
  }
  return ok(thread.labels.map((name) => labelJson(repo, name)));
}

/** The permission for pull requests does not reach a plain issue. */
function writableThread({ caller }: Call, repo: Repo, number: number): Issue | Pull {
  const thread = found(repo.threads.get(number));
  if (thread.kind === "issue") authorise(caller, repo, ["write", "issues"]);
  return thread;
}

function writableComment(call: Call, repo: Repo): { thread: Issue | Pull; comment: Comment } {
  const comment = found(repo.comments.get(Number(call.param("comment_id"))));
  const thread = writableThread(call, repo, comment.number);
  requireAuthorOrPush(call.caller, repo, comment.author);
  return { thread, comment };
}

function threadToLabel(call: Call, repo: Repo): Issue | Pull {
  const thread = writableThread(call, repo, Number(call.param("issue_number")));
  if (call.caller.kind === "user") authorise(call.caller, repo, ["write", "contents"]);
  return thread;
}
