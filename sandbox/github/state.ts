import type { KeyObject } from "node:crypto";
import type { CheckRun, Status, WorkflowRun } from "./checks.ts";
import { type GitStore, HEADS } from "./git/store.ts";
import type { Review, ReviewComment } from "./reviews.ts";
import type { Delivery } from "./webhooks.ts";

export type Role = "read" | "triage" | "write" | "maintain" | "admin";
export type Level = "read" | "write";
export type Permission = (typeof PERMISSIONS)[number];
export type Permissions = Readonly<Partial<Record<Permission, Level>>>;

export const PERMISSIONS = [
  "metadata",
  "contents",
  "pull_requests",
  "issues",
  "checks",
  "actions",
  "statuses",
] as const;

export const APP = { id: 1234, slug: "docnerd", name: "docNerd", login: "docnerd[bot]" };

export type App = Readonly<typeof APP>;

export const APP_EVENTS = [
  "issue_comment",
  "pull_request",
  "pull_request_review_comment",
  "push",
  "workflow_run",
  "check_run",
  "check_suite",
];

export const APP_PERMISSIONS: Permissions = {
  metadata: "read",
  contents: "write",
  pull_requests: "write",
  issues: "read",
  checks: "write",
  actions: "read",
  statuses: "read",
};

/** Everything that one sandbox knows. Repositories and installations are keyed by lower-case name. */
export interface World {
  readonly url: string;
  readonly appKey: KeyObject;
  readonly limits: Limits;
  registration: Registration;
  readonly repos: Map<string, Repo>;
  readonly installations: Map<string, Installation>;
  readonly tokens: Map<string, Token>;
  /** Every attempt, in the order that they ended. */
  readonly deliveries: Delivery[];
  readonly nextId: () => number;
}

/** What the App's owner sets on its settings page. */
export interface Registration {
  readonly permissions: Permissions;
  readonly events: readonly string[];
  readonly webhook?: { readonly url: string; readonly content_type: string; readonly secret?: string };
}

export const REGISTRATION: Registration = {
  permissions: APP_PERMISSIONS,
  events: APP_EVENTS,
  webhook: { url: "https://docnerd.example/api/github/webhooks", content_type: "json", secret: "********" },
};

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
  isSuspended?: boolean;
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
  readonly reviewComments: Map<number, ReviewComment>;
  /** The last move of each ref. */
  readonly pushes: Map<string, Push>;
  /** Oldest first, as are the next two. */
  readonly checkRuns: CheckRun[];
  readonly workflowRuns: WorkflowRun[];
  readonly statuses: Status[];
}

/** A ref that was created has no `before`, and one that was deleted no `after`. */
export interface Push {
  readonly before?: string;
  readonly after?: string;
  readonly by: string;
}

export type PullAction =
  "opened" | "synchronize" | "edited" | "labeled" | "unlabeled" | "ready_for_review" | "closed" | "reopened";

export interface Thread {
  readonly id: number;
  readonly number: number;
  readonly author: string;
  readonly createdAt: string;
  readonly labels: string[];
  /** Who last did each thing. The subject is the label, the earlier title or the earlier head. */
  readonly latest: Partial<Record<PullAction, { readonly by: string; readonly subject?: string }>>;
  title: string;
  body: string;
  state: "open" | "closed" | "merged";
  updatedAt: string;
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
  /** Logins, and teams as `org/team`. */
  readonly reviewers: string[];
  /** Oldest first. */
  readonly reviews: Review[];
  draft: boolean;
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

export function findPull(repo: Repo, number: number): Pull | undefined {
  const thread = repo.threads.get(number);
  return thread?.kind === "pull" ? thread : undefined;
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
