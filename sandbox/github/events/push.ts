import { commitAt, type GitCommit, history, mergeBase, signatureOf } from "../git/commits.ts";
import { diffFiles } from "../git/diff.ts";
import { HEADS } from "../git/store.ts";
import { writeTree } from "../git/trees.ts";
import { fill, FOUNDED, type Json, repoJson, userJson, webUrl } from "../shapes/accounts.ts";
import { briefCommitJson } from "../shapes/git.ts";
import type { Push, Repo } from "../state.ts";
import type { WebhookEvent } from "../webhooks.ts";
import { repoEvent } from "./envelope.ts";

const NO_COMMIT = "0".repeat(40);

export function pushEvent(repo: Repo, ref: string, { before, after, by }: Push): WebhookEvent {
  const { git, defaultBranch } = repo;
  const known = before ?? (ref === HEADS + defaultBranch ? undefined : git.refs.get(HEADS + defaultBranch));
  const commits = after === undefined ? [] : history(git, after, known).reverse();
  return repoEvent(repo, "push", by, {
    ref,
    before: before ?? NO_COMMIT,
    after: after ?? NO_COMMIT,
    created: before === undefined,
    deleted: after === undefined,
    forced: before !== undefined && after !== undefined && mergeBase(git, before, after) !== before,
    base_ref: null,
    compare: webUrl(`${repo.fullName}/compare/${before ?? NO_COMMIT}...${after ?? NO_COMMIT}`),
    commits: commits.map((commit) => pushedJson(repo, commit)),
    head_commit: after === undefined ? null : pushedJson(repo, commitAt(git, after)),
    pusher: contactOf(by),
    repository: pushedRepoJson(repo),
  });
}

function pushedJson({ git, fullName }: Repo, commit: GitCommit): Json {
  const files = diffFiles(git, commit.parents[0] ?? writeTree(git, undefined, []), commit.id);
  const named = (...statuses: string[]): string[] =>
    files.filter(({ status }) => statuses.includes(status)).map(({ filename }) => filename);
  return {
    ...briefCommitJson(commit),
    url: webUrl(`${fullName}/commit/${commit.id}`),
    distinct: true,
    added: named("added", "renamed"),
    modified: named("modified", "changed"),
    removed: [...named("removed"), ...files.flatMap((file) => file.previous_filename ?? [])],
  };
}

/** In this event alone, two of a repository's times are in seconds. */
function pushedRepoJson(repo: Repo): Json {
  return {
    ...repoJson(repo),
    ...fill("created_at pushed_at", Date.parse(FOUNDED.created_at) / 1000),
    owner: { ...userJson(repo.world, repo.owner), ...contactOf(repo.owner) },
    master_branch: repo.defaultBranch,
    stargazers: 0,
  };
}

function contactOf(login: string): Json {
  return { name: login, email: signatureOf(login).email };
}
