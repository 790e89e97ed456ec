import type { ChangeListing, ListedFile } from "../change/change.ts";
import type { Snapshot } from "../files/snapshot.ts";
import { compare } from "./commits.ts";
import type { Purpose } from "./failures.ts";
import type { PullRequest } from "./github.ts";
import type { Remote } from "./remote.ts";

/** Reads only from the base repository, which holds a fork's commits even after the fork is deleted. */
export async function listChange(
  remote: Remote,
  snapshot: (revision: string) => Snapshot,
  pull: PullRequest,
): Promise<ChangeListing> {
  const at = { ...remote.at, pull_number: pull.number };
  const [files, commits, { mergeBase }] = await Promise.all([
    listFiles(remote, pull.number),
    remote.api.allPages(reading(remote, pull.number), (request, page) =>
      request("GET /repos/{owner}/{repo}/pulls/{pull_number}/commits", { ...at, ...page }),
    ),
    compare(remote, pull.base.commit, pull.head.commit),
  ]);
  // Once the base holds the head, as it can after a merge, their merge base is the head itself.
  const branchPoint = mergeBase === pull.head.commit ? lastOutsideParent(commits) : undefined;
  return {
    title: pull.title,
    body: pull.body,
    labels: pull.labels,
    commitMessages: commits.map(({ commit }) => commit.message),
    files,
    unlistedFiles: Math.max(pull.changedFiles - files.length, 0),
    before: snapshot(branchPoint ?? mergeBase),
    after: snapshot(pull.head.commit),
  };
}

export async function listFiles(remote: Remote, pull_number: number): Promise<ListedFile[]> {
  const files = await remote.api.allPages(reading(remote, pull_number), (request, page) =>
    request("GET /repos/{owner}/{repo}/pulls/{pull_number}/files", { ...remote.at, ...page, pull_number }),
  );
  return files.map(({ filename, previous_filename, status, patch }) => ({
    path: filename,
    previousPath: (status === "renamed" ? previous_filename : undefined) ?? filename,
    status: statusOf(status),
    ...(patch !== undefined && { patch }),
  }));
}

function reading({ title }: Remote, number: number): Purpose {
  return { to: `read the changes of ${title}#${number}`, needs: "Pull requests: read" };
}

/** The base's commit that the branch started from, or that it merged in last. */
function lastOutsideParent(
  commits: readonly { sha: string; parents: { sha: string }[] }[],
): string | undefined {
  const own = new Set(commits.map(({ sha }) => sha));
  return commits.flatMap(({ parents }) => parents).findLast(({ sha }) => !own.has(sha))?.sha;
}

function statusOf(status: string): ListedFile["status"] {
  if (status === "added" || status === "removed" || status === "renamed") return status;
  return status === "copied" ? "added" : "modified";
}
