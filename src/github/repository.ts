import type { Api } from "./api.ts";
import type { BlobCache } from "./blob-cache.ts";
import { Blobs } from "./blobs.ts";
import { branchesOf } from "./branches.ts";
import { checksOf } from "./checks.ts";
import { conversationEndpoints, threadEndpoints } from "./comment-endpoints.ts";
import { MarkedComments } from "./comments.ts";
import { absentOn } from "./failures.ts";
import { fullName, type Comments, type RepoName, type Repository } from "./github.ts";
import { lastCommitAt } from "./last-commit.ts";
import { pullsOf } from "./pulls.ts";
import type { Remote } from "./remote.ts";
import { GitHubSnapshot } from "./snapshot.ts";

interface Access {
  readonly api: Api;
  readonly cache: BlobCache;
  readonly ownLogin: () => Promise<string>;
}

const COMMIT_ID = /^[0-9a-f]{40}$/;

export async function openRepository(
  asked: RepoName,
  { api, cache, ownLogin }: Access,
): Promise<Repository | undefined> {
  const found = await api
    .call({ to: `open ${fullName(asked)}`, needs: "Metadata: read" }, (request) =>
      request("GET /repos/{owner}/{repo}", { owner: asked.owner, repo: asked.name }),
    )
    .catch(absentOn(404));
  if (!found) return undefined;

  // GitHub follows renames and ignores case, so its spelling of the name is the one to keep.
  const { data } = found;
  const name = { owner: data.owner.login, name: data.name };
  const remote: Remote = { api, at: { owner: name.owner, repo: name.name }, title: fullName(name) };
  const blobs = new Blobs(remote, cache);
  const snapshots = new Map<string, GitHubSnapshot>();
  const threads = new Map<number, Comments>();

  function snapshot(revision: string): GitHubSnapshot {
    const files = snapshots.get(revision) ?? new GitHubSnapshot(remote, blobs, revision);
    // A branch moves, so only a commit's listings can be shared.
    if (COMMIT_ID.test(revision)) snapshots.set(revision, files);
    return files;
  }

  function thread(firstComment: number): Comments {
    const replies =
      threads.get(firstComment) ??
      new MarkedComments(remote, threadEndpoints(remote, firstComment), ownLogin);
    threads.set(firstComment, replies);
    return replies;
  }

  return {
    ...name,
    isPrivate: data.private || data.visibility === "internal",
    defaultBranch: data.default_branch,
    url: data.html_url,
    permissionOf: (login) => permissionOf(remote, login),
    snapshot,
    lastCommitAt: (revision, path) => lastCommitAt(remote, revision, path),
    branches: branchesOf(remote, snapshot),
    pulls: pullsOf(remote, snapshot),
    comments: new MarkedComments(remote, conversationEndpoints(remote), ownLogin),
    thread,
    checks: checksOf(remote, ownLogin),
  };
}

async function permissionOf(
  { api, at, title }: Remote,
  username: string,
): Promise<"none" | "read" | "write"> {
  const found = await api
    .call({ to: `check ${username}'s access to ${title}`, needs: "Metadata: read" }, (request) =>
      request("GET /repos/{owner}/{repo}/collaborators/{username}/permission", { ...at, username }),
    )
    .catch(absentOn(404));
  const permission = found?.data.permission;
  if (permission === "admin" || permission === "write") return "write";
  return permission === "read" ? "read" : "none";
}
