import { commitsOf, filesOf } from "../pulls.ts";
import { reviewCommentsOn } from "../reviews.ts";
import { type Comment, commentsOn, type Issue, type Pull, type Repo, roleOf, sameName } from "../state.ts";
import {
  apiUrl,
  fill,
  identity,
  idFromName,
  type Json,
  links,
  repoJson,
  userJson,
  webUrl,
} from "./accounts.ts";

export function threadUrl(repo: Repo, { kind, number }: Issue | Pull): string {
  return webUrl(`${repo.fullName}/${kind === "pull" ? "pull" : "issues"}/${number}`);
}

export function labelJson(repo: Repo, name: string): Json {
  return {
    ...identity("Label", idFromName(name)),
    url: apiUrl(repo, `/labels/${encodeURIComponent(name)}`),
    name,
    description: "",
    color: "ededed",
    default: false,
    ...fill("archived_at archived_by", null),
  };
}

export function commentJson(repo: Repo, thread: Issue | Pull, comment: Comment): Json {
  return {
    ...identity("IssueComment", comment.id),
    ...authorship(repo, comment.author),
    url: apiUrl(repo, `/issues/comments/${comment.id}`),
    html_url: `${threadUrl(repo, thread)}#issuecomment-${comment.id}`,
    issue_url: apiUrl(repo, `/issues/${thread.number}`),
    body: comment.body,
    performed_via_github_app: null,
    reactions: noReactions(apiUrl(repo, `/issues/comments/${comment.id}`)),
    created_at: comment.createdAt,
    updated_at: comment.updatedAt,
  };
}

export function issueJson(repo: Repo, thread: Issue | Pull): Json {
  const url = apiUrl(repo, `/issues/${thread.number}`);
  return {
    ...threadJson(repo, thread),
    ...links("labels comments events", url),
    url,
    repository_url: apiUrl(repo),
    reactions: noReactions(url),
    comments: commentsOn(repo, thread.number).length,
    ...(thread.kind === "pull" && { pull_request: pullLinks(repo, thread) }),
  };
}

export function pullJson(repo: Repo, pull: Pull): Json {
  const url = apiUrl(repo, `/pulls/${pull.number}`);
  const issueUrl = apiUrl(repo, `/issues/${pull.number}`);
  const users = pull.reviewers.filter((reviewer) => !reviewer.includes("/"));
  const head = sideJson(repo, pull.fork ? pull.author : repo.owner, pull.head);
  return {
    ...threadJson(repo, pull),
    ...pullLinks(repo, pull),
    ...links("commits review_comments review_comment statuses", url),
    issue_url: issueUrl,
    comments_url: `${issueUrl}/comments`,
    head: pull.fork === "deleted" ? { ...head, repo: null } : head,
    base: sideJson(repo, repo.owner, pull.base),
    merge_commit_sha: pull.mergeCommit ?? null,
    auto_merge: null,
    requested_reviewers: users.map((login) => userJson(repo.world, login)),
    requested_teams: [],
    _links: fill("self html issue comments commits statuses review_comments review_comment", { href: url }),
  };
}

/** What a pull request has when it is asked for alone, and not in a list. */
export function fullPullJson(repo: Repo, pull: Pull): Json {
  const files = filesOf(repo, pull);
  const merger = pull.state === "merged" ? pull.latest.closed?.by : undefined;
  return {
    ...pullJson(repo, pull),
    ...fill("mergeable rebaseable", null),
    additions: files.reduce((sum, file) => sum + file.additions, 0),
    deletions: files.reduce((sum, file) => sum + file.deletions, 0),
    changed_files: files.length,
    commits: commitsOf(repo, pull).length,
    comments: commentsOn(repo, pull.number).length,
    review_comments: reviewCommentsOn(repo, pull.number).length,
    merged: pull.state === "merged",
    merged_by: merger === undefined ? null : userJson(repo.world, merger),
    mergeable_state: "unknown",
    maintainer_can_modify: false,
  };
}

export function noReactions(url: string): Json {
  return { url: `${url}/reactions`, ...fill("total_count +1 -1 laugh confused heart hooray eyes rocket", 0) };
}

function pullLinks(repo: Repo, pull: Pull): Json {
  const page = threadUrl(repo, pull);
  return {
    url: apiUrl(repo, `/pulls/${pull.number}`),
    html_url: page,
    diff_url: `${page}.diff`,
    patch_url: `${page}.patch`,
    merged_at: pull.state === "merged" ? pull.closedAt : null,
  };
}

function sideJson(repo: Repo, owner: string, { branch, sha }: Pull["head"]): Json {
  const user = userJson(repo.world, owner);
  return { label: `${owner}:${branch}`, ref: branch, sha, user, repo: repoJson(repo, owner) };
}

function threadJson(repo: Repo, thread: Issue | Pull): Json {
  return {
    ...identity(thread.kind === "pull" ? "PullRequest" : "Issue", thread.id),
    ...authorship(repo, thread.author),
    ...fill("assignee milestone active_lock_reason", null),
    draft: thread.kind === "pull" && thread.draft,
    assignees: [],
    number: thread.number,
    html_url: threadUrl(repo, thread),
    title: thread.title,
    body: thread.body === "" ? null : thread.body,
    labels: thread.labels.map((name) => labelJson(repo, name)),
    state: thread.state === "open" ? "open" : "closed",
    locked: false,
    created_at: thread.createdAt,
    updated_at: thread.updatedAt,
    closed_at: thread.closedAt ?? null,
  };
}

/** A reader is a COLLABORATOR too, which is why the association says nothing about write access. */
export function authorship(repo: Repo, login: string): Json {
  const standing = roleOf(repo, login) ? "COLLABORATOR" : "NONE";
  return {
    user: userJson(repo.world, login),
    author_association: sameName(repo.owner, login) ? "OWNER" : standing,
  };
}
