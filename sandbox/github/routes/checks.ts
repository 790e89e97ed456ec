import { type CheckRun, conclude, latestRuns, newRun, type Run, type Status } from "../checks.ts";
import { findCommit } from "../git/commits.ts";
import { OBJECT_ID } from "../git/store.ts";
import { type Call, created, paged, Refusal, type Reply, type Route } from "../route.ts";
import { apiUrl, type Json, repoJson } from "../shapes/accounts.ts";
import { checkRunJson, statusJson, workflowRunJson } from "../shapes/checks.ts";
import { APP, type Repo } from "../state.ts";
import { newCheckRunIn } from "./new-check-run.ts";

export const checkRoutes: readonly Route[] = [
  { name: "POST /repos/{owner}/{repo}/check-runs", needs: ["write", "checks"], handle: createCheckRun },
  {
    name: "GET /repos/{owner}/{repo}/commits/{ref}/check-runs",
    needs: ["read", "checks"],
    handle: listCheckRuns,
  },
  { name: "GET /repos/{owner}/{repo}/commits/{ref}/status", needs: ["read", "statuses"], handle: getStatus },
  { name: "GET /repos/{owner}/{repo}/actions/runs", needs: ["read", "actions"], handle: listWorkflowRuns },
];

function createCheckRun(call: Call, repo: Repo): Reply {
  if (call.caller.kind !== "installation") throw new Refusal(403, "You must authenticate via a GitHub App.");
  const {
    name,
    head_sha: sha,
    external_id: externalId,
    status,
    conclusion,
    output,
    actions,
  } = newCheckRunIn(call);
  if (!OBJECT_ID.test(sha) || !findCommit(repo.git, sha)) throw noCommit(sha);
  const run: CheckRun = {
    ...newRun(repo, sha, name),
    app: APP,
    status,
    externalId,
    output: output && { title: output.title, summary: output.summary, text: output.text ?? null },
    annotations: output?.annotations ?? [],
    actions,
  };
  if (conclusion) conclude(run, conclusion);
  repo.checkRuns.push(run);
  return created(checkRunJson(repo, run));
}

function listCheckRuns(call: Call, repo: Repo): Reply {
  const commit = findCommit(repo.git, call.param("ref"));
  if (!commit) throw noCommit(call.param("ref"));
  const all = repo.checkRuns.filter((run) => run.commit === commit.id);
  const runs = (call.url.searchParams.get("filter") === "all" ? all : latestRuns(all)).filter(
    ({ name, app, status }) => matches(call, { check_name: name, app_id: `${app.id}`, status }),
  );
  return counted(call, "check_runs", runs.reverse(), (run) => checkRunJson(repo, run));
}

function listWorkflowRuns(call: Call, repo: Repo): Reply {
  const runs = repo.workflowRuns.filter(
    (run) => matches(call, { head_sha: run.commit, branch: run.branch }) && hasStatus(call, run),
  );
  return counted(call, "workflow_runs", runs.reverse(), (run) => workflowRunJson(repo, run));
}

function getStatus(call: Call, repo: Repo): Reply {
  const sha = findCommit(repo.git, call.param("ref"))?.id;
  if (sha === undefined) throw new Refusal(404, "Ref not found");
  const all = repo.statuses.filter(({ commit }) => commit === sha);
  const latest = [...new Map(all.map((status) => [status.context.toLowerCase(), status])).values()];
  const url = apiUrl(repo, `/commits/${sha}`);
  const rest = {
    state: combined(latest),
    sha,
    repository: repoJson(repo),
    commit_url: url,
    url: `${url}/status`,
  };
  return counted(call, "statuses", latest, (status) => statusJson(repo, status), rest);
}

/** A commit with no status at all is pending. */
function combined(statuses: readonly Status[]): Status["state"] {
  const states = statuses.map(({ state }) => state);
  if (states.includes("failure") || states.includes("error")) return "failure";
  return states.length === 0 || states.includes("pending") ? "pending" : "success";
}

/** Whether each of these query parameters is absent or has this value. */
function matches({ url }: Call, values: Readonly<Record<string, string | undefined>>): boolean {
  return Object.entries(values).every(([name, value]) => (url.searchParams.get(name) ?? value) === value);
}

/** For workflow runs, `status` takes a conclusion too. */
function hasStatus(call: Call, { status, conclusion }: Run): boolean {
  return matches(call, { status }) || matches(call, { status: conclusion });
}

/** These lists come inside an object, beside the count of all their pages. */
function counted<T>(
  call: Call,
  key: string,
  items: readonly T[],
  shape: (item: T) => Json,
  rest: Json = {},
): Reply {
  const page = paged(call, items, shape);
  return { ...page, body: { total_count: items.length, [key]: page.body, ...rest } };
}

function noCommit(ref: string): Refusal {
  return new Refusal(422, `No commit found for SHA: ${ref}`);
}
