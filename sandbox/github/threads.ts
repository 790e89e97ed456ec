import { commitAt, timestamp } from "./git/commits.ts";
import { HEADS } from "./git/store.ts";
import {
  type Comment,
  type Issue,
  type Pull,
  type PullAction,
  pullsOf,
  type Repo,
  sameName,
  type Thread,
} from "./state.ts";

export interface NewThread {
  readonly title: string;
  readonly author: string;
  readonly body?: string;
  readonly labels?: readonly string[];
  readonly number?: number;
}

export interface NewPull extends NewThread {
  readonly head: string;
  readonly base?: string;
  /** The head branch leaves this repository, and its commits stay only under `refs/pull/N/head`. */
  readonly fork?: true | "deleted";
  readonly draft?: boolean;
}

/** Open pull requests follow their branches, and close when one is deleted. */
export function moveRef(repo: Repo, ref: string, sha: string | undefined, by: string): void {
  repo.pushes.set(ref, { before: repo.git.refs.get(ref), after: sha, by });
  repo.git.setRef(ref, sha);
  for (const pull of pullsOf(repo).filter(({ state }) => state === "open")) {
    if (ref !== headRef(pull) && ref !== HEADS + pull.base.branch) continue;
    if (sha === undefined) closeThread(pull, "closed", by);
    else if (ref === headRef(pull)) moveHead(repo, pull, sha, by);
    else pull.base.sha = sha;
  }
}

/** The ref that a push to the pull request moves. */
export function headRef(pull: Pull): string {
  return pull.fork ? pullRef(pull) : HEADS + pull.head.branch;
}

export function moveHead(repo: Repo, pull: Pull, sha: string, by: string): void {
  if (sha !== pull.head.sha) record(pull, "synchronize", by, pull.head.sha);
  pull.head.sha = sha;
  repo.git.setRef(pullRef(pull), sha);
}

export function record(thread: Thread, action: PullAction, by: string, subject?: string): void {
  thread.latest[action] = { by, subject };
  thread.updatedAt = timestamp();
}

export function closeThread(thread: Thread, state: "closed" | "merged", by: string): void {
  thread.state = state;
  thread.closedAt = timestamp();
  record(thread, "closed", by);
}

export function retitle(thread: Thread, title: string, by: string): void {
  record(thread, "edited", by, thread.title);
  thread.title = title;
}

export function addLabel(thread: Thread, name: string, by: string): void {
  if (thread.labels.some((label) => sameName(label, name))) return;
  thread.labels.push(name);
  record(thread, "labeled", by, name);
}

/** False when the thread has no such label. */
export function removeLabel(thread: Thread, name: string, by: string): boolean {
  const at = thread.labels.findIndex((label) => sameName(label, name));
  if (at >= 0) record(thread, "unlabeled", by, ...thread.labels.splice(at, 1));
  return at >= 0;
}

export function addIssue(repo: Repo, draft: NewThread): Issue {
  const issue: Issue = { ...newThread(repo, draft), kind: "issue" };
  repo.threads.set(issue.number, issue);
  return issue;
}

export function addPull(repo: Repo, draft: NewPull): Pull {
  const base = draft.base ?? repo.defaultBranch;
  const pull: Pull = {
    ...newThread(repo, draft),
    kind: "pull",
    head: { branch: draft.head, sha: commitAt(repo.git, draft.head).id },
    base: { branch: base, sha: commitAt(repo.git, base).id },
    fork: draft.fork,
    draft: draft.draft ?? false,
    reviewers: [],
    reviews: [],
  };
  repo.threads.set(pull.number, pull);
  moveHead(repo, pull, pull.head.sha, pull.author);
  if (draft.fork) moveRef(repo, HEADS + draft.head, undefined, pull.author);
  return pull;
}

export function addComment(repo: Repo, number: number, author: string, body: string): Comment {
  const comment = newComment(repo, number, author, body);
  repo.comments.set(comment.id, comment);
  return comment;
}

export function newComment({ world }: Repo, number: number, author: string, body: string): Comment {
  const now = timestamp();
  return { id: world.nextId(), number, author, body, earlierBodies: [], createdAt: now, updatedAt: now };
}

export function editComment(comment: Comment, body: string): void {
  comment.earlierBodies.push(comment.body);
  comment.body = body;
  comment.updatedAt = timestamp();
}

function pullRef(pull: Pull): string {
  return `refs/pull/${pull.number}/head`;
}

function newThread(repo: Repo, { title, author, body = "", labels = [], ...draft }: NewThread): Thread {
  const number = draft.number ?? Math.max(0, ...repo.threads.keys()) + 1;
  if (repo.threads.has(number)) throw new Error(`${repo.fullName} already has a #${number}.`);
  const id = repo.world.nextId();
  const times = { createdAt: timestamp(), updatedAt: timestamp() };
  return { id, number, title, author, body, labels: [...labels], state: "open", latest: {}, ...times };
}
