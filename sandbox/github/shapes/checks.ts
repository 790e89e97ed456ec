import { type CheckRun, latestRuns, pullsOfRun, type Run, type Status, type WorkflowRun } from "../checks.ts";
import { commitAt } from "../git/commits.ts";
import type { Pull, Repo } from "../state.ts";
import {
  apiUrl,
  appJson,
  fill,
  FOUNDED,
  identity,
  idFromName,
  type Json,
  links,
  nodeId,
  repoJson,
  userJson,
  webUrl,
} from "./accounts.ts";
import { briefCommitJson } from "./git.ts";

export function checkRunJson(repo: Repo, run: CheckRun): Json {
  const url = apiUrl(repo, `/check-runs/${run.id}`);
  return {
    ...identity("CheckRun", run.id),
    ...runJson(repo, run),
    ...fill("html_url details_url", webUrl(`${repo.fullName}/runs/${run.id}`)),
    url,
    external_id: run.externalId ?? "",
    started_at: run.startedAt,
    completed_at: run.completedAt ?? null,
    output: {
      ...fill("title summary text", null),
      ...run.output,
      annotations_count: run.annotations.length,
      annotations_url: `${url}/annotations`,
    },
    check_suite: { id: suiteId(run) },
    app: appJson(repo.world, run.app),
  };
}

/** The suite that holds `run`. */
export function checkSuiteJson(repo: Repo, run: CheckRun): Json {
  const runs = latestRuns(
    repo.checkRuns.filter(({ app, commit }) => app === run.app && commit === run.commit),
  );
  const isDone = runs.every(({ status }) => status === "completed");
  const worst = runs.find(({ conclusion }) => conclusion !== "success") ?? run;
  const commit = commitAt(repo.git, run.commit);
  const url = apiUrl(repo, `/check-suites/${suiteId(run)}`);
  return {
    ...identity("CheckSuite", suiteId(run)),
    ...fill("head_sha after", commit.id),
    ...fill("created_at updated_at", run.startedAt),
    url,
    check_runs_url: `${url}/check-runs`,
    head_branch: run.forkOwner === undefined ? (run.branch ?? null) : null,
    head_commit: briefCommitJson(commit),
    before: commit.parents[0] ?? null,
    status: isDone ? "completed" : "in_progress",
    conclusion: isDone ? worst.conclusion : null,
    latest_check_runs_count: runs.length,
    pull_requests: pullsJson(repo, run),
    app: appJson(repo.world, run.app),
  };
}

export function workflowRunJson(repo: Repo, run: WorkflowRun): Json {
  const url = apiUrl(repo, `/actions/runs/${run.id}`);
  const commit = commitAt(repo.git, run.commit);
  const isForPull = run.forkOwner !== undefined || pullsOfRun(repo, run).length > 0;
  return {
    ...identity("WorkflowRun", run.id),
    ...runJson(repo, run),
    ...links("jobs logs check_suite artifacts cancel rerun workflow", url),
    ...fill("created_at run_started_at", run.startedAt),
    ...fill("actor triggering_actor", userJson(repo.world, commit.author.name)),
    url,
    html_url: webUrl(`${repo.fullName}/actions/runs/${run.id}`),
    path: run.path,
    workflow_id: idFromName(run.path),
    check_suite_id: run.id,
    check_suite_node_id: nodeId("CheckSuite", run.id),
    event: isForPull ? "pull_request" : "push",
    display_title: commit.message.split("\n")[0],
    run_number: repo.workflowRuns.filter(({ path }) => path === run.path).indexOf(run) + 1,
    run_attempt: 1,
    previous_attempt_url: null,
    updated_at: run.completedAt ?? run.startedAt,
    head_branch: run.branch ?? null,
    head_commit: briefCommitJson(commit),
    head_repository: repoJson(repo, run.forkOwner),
    repository: repoJson(repo),
  };
}

export function workflowJson(repo: Repo, { name, path }: WorkflowRun): Json {
  return {
    ...identity("Workflow", idFromName(path)),
    ...FOUNDED,
    ...fill("html_url badge_url", webUrl(`${repo.fullName}/blob/${repo.defaultBranch}/${path}`)),
    url: apiUrl(repo, `/actions/workflows/${idFromName(path)}`),
    name,
    path,
    state: "active",
  };
}

export function statusJson(repo: Repo, { id, commit, context, state, createdAt }: Status): Json {
  return {
    ...identity("StatusContext", id),
    ...fill("description target_url avatar_url", null),
    ...fill("created_at updated_at", createdAt),
    url: apiUrl(repo, `/statuses/${commit}`),
    context,
    state,
  };
}

function runJson(repo: Repo, run: Run): Json {
  const { name, commit, status, conclusion = null } = run;
  return { name, head_sha: commit, status, conclusion, pull_requests: pullsJson(repo, run) };
}

function pullsJson(repo: Repo, run: Run): Json[] {
  const home = { id: repo.id, url: apiUrl(repo), name: repo.name };
  const side = ({ branch, sha }: Pull["head"]): Json => ({ ref: branch, sha, repo: home });
  return pullsOfRun(repo, run).map(({ id, number, head, base }) => ({
    id,
    number,
    url: apiUrl(repo, `/pulls/${number}`),
    head: side(head),
    base: side(base),
  }));
}

function suiteId({ app, commit }: CheckRun): number {
  return idFromName(`${app.slug}@${commit}`);
}
