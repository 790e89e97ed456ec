import type { KeyObject } from "node:crypto";
import { commitAt, timestamp } from "./git/commits.ts";
import { type GitStore, HEADS } from "./git/store.ts";
import type { Delivery } from "./webhooks.ts";

export type Role = "read" | "triage" | "write" | "maintain" | "admin";
export type Level = "read" | "write";
export type Permission = "metadata" | "contents" | "pull_requests" | "issues" | "checks";
export type Permissions = Readonly<Partial<Record<Permission, Level>>>;

export const APP = { id: 1234, slug: "docnerd", name: "docNerd", login: "docnerd[bot]" };

export const APP_EVENTS = ["issue_comment"];

export const APP_PERMISSIONS: Permissions = {
  metadata: "read",
  contents: "write",
  pull_requests: "write",
  issues: "read",
};

/** Everything that one sandbox knows. Repositories and installations are keyed by lower-case name. */
export interface World {
  readonly url: string;
  readonly appKey: KeyObject;
  readonly limits: Limits;
  readonly repos: Map<string, Repo>;
  readonly installations: Map<string, Installation>;
  readonly tokens: Map<string, Token>;
  /** Every attempt, in the order that they ended. */
  readonly deliveries: Delivery[];
  readonly nextId: () => number;
}

export const REAL_LIMITS = {
  treeEntries: 100_000,
  treeBytes: 7_000_000,
  pullFiles: 3000,
  pullCommits: 250,
  compareFiles: 300,
  compareCommits: 250,
  folderEntries: 1000,
};

export type Limits = Readonly<typeof REAL_LIMITS>;

export interface Installation {
  readonly id: number;
  readonly account: string;
  permissions: Permissions;
}

export type Token = { readonly kind: "user"; readonly login: string } | InstallationToken;

export interface InstallationToken {
  readonly kind: "installation";
  readonly installation: Installation;
  readonly expiresAt: number;
  /** What the token was narrowed to, if anything. */
  readonly repositories?: readonly Repo[];
  readonly permissions?: Permissions;
}

export interface Repo {
  readonly world: World;
  readonly id: number;
  readonly owner: string;
  readonly name: string;
  readonly fullName: string;
  readonly isPrivate: boolean;
  readonly defaultBranch: string;
  readonly allowsDrafts: boolean;
  installation: Installation | undefined;
  readonly collaborators: Map<string, Role>;
  readonly teams: readonly string[];
  readonly git: GitStore;
  /** Issues and pull requests share one run of numbers. */
  readonly threads: Map<number, Issue | Pull>;
  readonly comments: Map<number, Comment>;
}

interface Thread {
  readonly id: number;
  readonly number: number;
  readonly author: string;
  readonly createdAt: string;
  readonly labels: string[];
  title: string;
  body: string;
  state: "open" | "closed" | "merged";
  closedAt?: string;
}

export interface Issue extends Thread {
  readonly kind: "issue";
}

export interface Pull extends Thread {
  readonly kind: "pull";
  readonly head: { readonly branch: string; sha: string };
  readonly base: { branch: string; sha: string };
  readonly fork?: true | "deleted";
  readonly draft: boolean;
  /** Logins, and teams as `org/team`. */
  readonly reviewers: string[];
  mergeCommit?: string;
}

export interface Comment {
  readonly id: number;
  readonly number: number;
  readonly author: string;
  readonly createdAt: string;
  /** Oldest first. */
  readonly earlierBodies: string[];
  body: string;
  updatedAt: string;
}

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

export function findRepo(world: World, owner: string, name: string): Repo | undefined {
  return world.repos.get(`${owner}/${name}`.toLowerCase());
}

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

export function roleOf(repo: Repo, login: string): Role | undefined {
  return sameName(repo.owner, login) ? "admin" : repo.collaborators.get(login.toLowerCase());
}

export function pullsOf(repo: Repo): Pull[] {
  return [...repo.threads.values()].filter((thread) => thread.kind === "pull");
}

export function commentsOn(repo: Repo, number: number): Comment[] {
  return [...repo.comments.values()].filter((comment) => comment.number === number);
}

export function branchesOf(repo: Repo): [name: string, sha: string][] {
  return [...repo.git.refs]
    .filter(([ref]) => ref.startsWith(HEADS))
    .map(([ref, sha]): [string, string] => [ref.slice(HEADS.length), sha])
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Open pull requests follow their branches, and close when one is deleted. */
export function moveRef(repo: Repo, ref: string, sha: string | undefined): void {
  repo.git.setRef(ref, sha);
  for (const pull of pullsOf(repo).filter(({ state }) => state === "open")) {
    const headRef = pull.fork ? pullRef(pull) : HEADS + pull.head.branch;
    if (ref !== headRef && ref !== HEADS + pull.base.branch) continue;
    if (sha === undefined) closeThread(pull, "closed");
    else if (ref === headRef) moveHead(repo, pull, sha);
    else pull.base.sha = sha;
  }
}

export function moveHead(repo: Repo, pull: Pull, sha: string): void {
  pull.head.sha = sha;
  repo.git.setRef(pullRef(pull), sha);
}

export function closeThread(thread: Issue | Pull, state: "closed" | "merged"): void {
  thread.state = state;
  thread.closedAt = timestamp();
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
  };
  repo.threads.set(pull.number, pull);
  moveHead(repo, pull, pull.head.sha);
  if (draft.fork) moveRef(repo, HEADS + draft.head, undefined);
  return pull;
}

export function addComment(repo: Repo, number: number, author: string, body: string): Comment {
  const now = timestamp();
  const id = repo.world.nextId();
  const comment = { id, number, author, body, earlierBodies: [], createdAt: now, updatedAt: now };
  repo.comments.set(id, comment);
  return comment;
}

function pullRef(pull: Pull): string {
  return `refs/pull/${pull.number}/head`;
}

function newThread(repo: Repo, { title, author, body = "", labels = [], ...draft }: NewThread): Thread {
  const number = draft.number ?? Math.max(0, ...repo.threads.keys()) + 1;
  if (repo.threads.has(number)) throw new Error(`${repo.fullName} already has a #${number}.`);
  const id = repo.world.nextId();
  return { id, number, title, author, body, labels: [...labels], state: "open", createdAt: timestamp() };
}
