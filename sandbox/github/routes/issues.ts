import { z } from "zod";
import { authorise, loginOf } from "../access.ts";
import { timestamp } from "../git/commits.ts";
import {
  bodyOf,
  type Call,
  checkLength,
  created,
  found,
  invalid,
  type Need,
  ok,
  paged,
  type Reply,
  type Route,
} from "../route.ts";
import { commentJson, labelJson } from "../shapes/threads.ts";
import { addComment, commentsOn, type Issue, type Pull, type Repo, sameName } from "../state.ts";

const READ: Need = ["read", "issues", "pull_requests"];
const WRITE: Need = ["write", "issues", "pull_requests"];
const MAX_LABEL = 50;

const Text = z.object({ body: z.string() });
const Labels = z.object({ labels: z.array(z.string()).min(1) });

export const issueRoutes: readonly Route[] = [
  { name: "GET /repos/{owner}/{repo}/issues/{issue_number}/comments", needs: READ, handle: listComments },
  { name: "POST /repos/{owner}/{repo}/issues/{issue_number}/comments", needs: WRITE, handle: createComment },
  { name: "PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}", needs: WRITE, handle: updateComment },
  { name: "POST /repos/{owner}/{repo}/issues/{issue_number}/labels", needs: WRITE, handle: addLabels },
];

function listComments(call: Call, repo: Repo): Reply {
  const thread = found(repo.threads.get(Number(call.param("issue_number"))));
  const since = Date.parse(call.url.searchParams.get("since") ?? timestamp(0));
  if (Number.isNaN(since)) throw invalid("IssueComment", { field: "since" });
  const comments = commentsOn(repo, thread.number).filter(({ updatedAt }) => Date.parse(updatedAt) >= since);
  return paged(call, comments, (comment) => commentJson(repo, thread, comment));
}

function createComment(call: Call, repo: Repo): Reply {
  const thread = writableThread(call, repo, Number(call.param("issue_number")));
  const comment = addComment(repo, thread.number, loginOf(call.caller), commentText(call));
  return created(commentJson(repo, thread, comment));
}

function updateComment(call: Call, repo: Repo): Reply {
  const comment = found(repo.comments.get(Number(call.param("comment_id"))));
  const thread = writableThread(call, repo, comment.number);
  if (call.caller.kind === "user" && call.caller.login !== comment.author) requirePush(call, repo);
  const body = commentText(call);
  comment.earlierBodies.push(comment.body);
  comment.body = body;
  comment.updatedAt = timestamp();
  return ok(commentJson(repo, thread, comment));
}

function addLabels(call: Call, repo: Repo): Reply {
  const thread = writableThread(call, repo, Number(call.param("issue_number")));
  if (call.caller.kind === "user") requirePush(call, repo);
  const { labels } = bodyOf(call, Labels);
  if (labels.some((name) => name.trim() === "" || name.length > MAX_LABEL)) {
    throw invalid("Label", { field: "name" });
  }
  for (const name of labels) {
    if (!thread.labels.some((label) => sameName(label, name))) thread.labels.push(name);
  }
  return ok(thread.labels.map((name) => labelJson(repo, name)));
}

/** The permission for pull requests does not reach a plain issue. */
function writableThread({ caller }: Call, repo: Repo, number: number): Issue | Pull {
  const thread = found(repo.threads.get(number));
  if (thread.kind === "issue") authorise(caller, repo, ["write", "issues"]);
  return thread;
}

function requirePush({ caller }: Call, repo: Repo): void {
  authorise(caller, repo, ["write", "contents"]);
}

function commentText(call: Call): string {
  const { body } = bodyOf(call, Text);
  if (body.trim() === "") throw invalid("IssueComment", { field: "body", message: "Body cannot be blank" });
  checkLength("IssueComment", "Body", body);
  return body;
}
