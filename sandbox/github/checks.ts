import { timestamp } from "./git/commits.ts";
import { type App, branchesOf, type Pull, pullsOf, type Repo } from "./state.ts";

export const CONCLUSIONS = [
  "success",
  "failure",
  "neutral",
  "cancelled",
  "skipped",
  "timed_out",
  "action_required",
] as const;

export type Conclusion = (typeof CONCLUSIONS)[number];

/** What check runs and workflow runs share. */
export interface Run {
  readonly id: number;
  readonly name: string;
  readonly commit: string;
  /** The branch that the commit was pushed to, if any. */
  readonly branch?: string;
  /** The account whose fork has that branch. */
  readonly forkOwner?: string;
  readonly startedAt: string;
  status: "queued" | "in_progress" | "completed";
  conclusion?: Conclusion;
  completedAt?: string;
}

export interface CheckRun extends Run {
  readonly app: App;
  readonly externalId?: string;
  readonly output?: { readonly title: string; readonly summary: string; readonly text: string | null };
  readonly annotations: readonly Annotation[];
  readonly actions: readonly Button[];
}

interface Annotation {
  readonly path: string;
  readonly start_line: number;
  readonly end_line: number;
  readonly annotation_level: "notice" | "warning" | "failure";
  readonly title?: string;
  readonly message: string;
}

interface Button {
  readonly label: string;
  readonly description: string;
  readonly identifier: string;
}

export interface WorkflowRun extends Run {
  readonly path: string;
}

export interface Status {
  readonly id: number;
  readonly commit: string;
  readonly context: string;
  readonly state: "pending" | "success" | "failure" | "error";
  readonly createdAt: string;
}

export function newRun(repo: Repo, commit: string, name: string): Run {
  const id = repo.world.nextId();
  return { id, name, commit, ...originOf(repo, commit), startedAt: timestamp(), status: "in_progress" };
}

export function conclude(run: Run, conclusion: Conclusion): void {
  run.status = "completed";
  run.conclusion = conclusion;
  run.completedAt = timestamp();
}

/** An App has one suite on a commit, and a run replaces those of its name in that suite only. */
export function latestRuns(runs: readonly CheckRun[]): CheckRun[] {
  return runs.filter((run) => run === runs.findLast(({ app, name }) => app === run.app && name === run.name));
}

/** GitHub matches by branch too, so a head here can be past the run's commit. It never lists a fork's. */
export function pullsOfRun(repo: Repo, { commit, branch, forkOwner }: Run): Pull[] {
  return pullsOf(repo)
    .filter(({ state, fork }) => state === "open" && !fork)
    .filter(({ head }) => head.sha === commit || (forkOwner === undefined && head.branch === branch));
}

function originOf(repo: Repo, commit: string): Pick<Run, "branch" | "forkOwner"> {
  const pull = pullsOf(repo).findLast(({ head, latest }) =>
    [head.sha, latest.synchronize?.subject].includes(commit),
  );
  if (pull) return { branch: pull.head.branch, forkOwner: pull.fork && pull.author };
  return { branch: branchesOf(repo).find(([, sha]) => sha === commit)?.[0] };
}
