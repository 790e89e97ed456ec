import { type GitCommit, history, mergeBase } from "./git/commits.ts";
import { diffFiles, type FileDiff } from "./git/diff.ts";
import { HEADS } from "./git/store.ts";
import { type Pull, pullsOf, type Repo } from "./state.ts";
import { headRef, moveHead, record } from "./threads.ts";

export function forkPoint(repo: Repo, { base, head }: Pull): string {
  return mergeBase(repo.git, base.sha, head.sha) ?? base.sha;
}

export function filesOf(repo: Repo, pull: Pull): FileDiff[] {
  return diffFiles(repo.git, forkPoint(repo, pull), pull.head.sha);
}

/** Oldest first. */
export function commitsOf(repo: Repo, { base, head }: Pull): GitCommit[] {
  return history(repo.git, head.sha, base.sha).reverse();
}

export function hasOpenPull(repo: Repo, head: string, base: string): boolean {
  return pullsOf(repo).some(
    (pull) => pull.state === "open" && !pull.fork && pull.head.branch === head && pull.base.branch === base,
  );
}

export function markReady(pull: Pull, by: string): void {
  if (pull.draft) record(pull, "ready_for_review", by);
  pull.draft = false;
}

/** Reopens a pull request, or returns GitHub's reason not to. */
export function reopen(repo: Repo, pull: Pull, by: string): string | undefined {
  const { git } = repo;
  const head = git.refs.get(headRef(pull));
  const base = git.refs.get(HEADS + pull.base.branch);
  if (pull.state === "merged") return "It has been merged.";
  if (pull.fork === "deleted") return "The repository that submitted this pull request has been deleted.";
  if (head === undefined) return `The ${pull.head.branch} branch has been deleted.`;
  if (base === undefined) return `The ${pull.base.branch} branch has been deleted.`;
  if (mergeBase(git, pull.head.sha, head) !== pull.head.sha) {
    return `The ${pull.head.branch} branch was force-pushed or recreated.`;
  }
  if (mergeBase(git, base, head) === head) return "These commits are already merged.";
  if (!pull.fork && hasOpenPull(repo, pull.head.branch, pull.base.branch)) {
    return `There is already an open pull request from ${pull.head.branch} to ${pull.base.branch}.`;
  }
  moveHead(repo, pull, head, by);
  pull.base.sha = base;
  pull.state = "open";
  pull.closedAt = undefined;
  record(pull, "reopened", by);
  return undefined;
}
