import { checkRunRequest } from "./check-run-request.ts";
import { absentOn, type Purpose } from "./failures.ts";
import type { Checks, CheckState, NewCheckRun } from "./github.ts";
import { ACTIONS_LOGIN, botLogin } from "./logins.ts";
import type { Remote } from "./remote.ts";

type Id = number | bigint;

interface CheckRunData {
  readonly id: Id;
  readonly name: string;
  readonly conclusion: string | null;
  readonly external_id: string | null;
  readonly app: { readonly slug?: string } | null;
  readonly check_suite: { readonly id: Id } | null;
}

interface WorkflowRunData {
  readonly id: Id;
  readonly name?: string | null;
  readonly conclusion: string | null;
  readonly path: string;
  readonly workflow_id: Id;
  readonly check_suite_id?: Id;
}

export function checksOf(remote: Remote, ownLogin: () => Promise<string>): Checks {
  return {
    publish: (run) => publish(remote, ownLogin, run),
    runs: (commit) => runs(remote, ownLogin, commit),
    statuses: (commit) => statuses(remote, commit),
    workflows: async (commit) =>
      newestOfEach(await listWorkflowRuns(remote, commit), (run) => run.workflow_id).map(
        ({ name, conclusion, path }) => ({ ...stateOf(name ?? path, conclusion), path }),
      ),
  };
}

async function publish(remote: Remote, ownLogin: () => Promise<string>, run: NewCheckRun): Promise<void> {
  const { api, title } = remote;
  // The look-up shares this purpose, so that a refusal of it names all that is needed.
  const purpose: Purpose = { to: `add a check run in ${title}`, needs: "Checks: write" };
  const wanted = checkRunRequest(remote, run);
  const findPublished = async (): Promise<object | undefined> => {
    const named = await listCheckRuns(remote, purpose, run.commit, { check_name: wanted.name });
    if (!named.some(({ external_id }) => external_id?.startsWith(run.key))) return undefined;
    const login = await ownLogin();
    const newest = newestOfEach(named, ({ app }) => botLogin(app)).find(({ app }) => botLogin(app) === login);
    return newest?.external_id?.startsWith(run.key) ? newest : undefined;
  };
  if (await findPublished()) return;
  await api.writeOnce(
    purpose,
    (request) => request("POST /repos/{owner}/{repo}/check-runs", wanted),
    findPublished,
  );
}

async function runs(remote: Remote, ownLogin: () => Promise<string>, commit: string): Promise<CheckState[]> {
  const purpose: Purpose = { to: `read the check runs in ${remote.title}`, needs: "Checks: read" };
  const all = await listCheckRuns(remote, purpose, commit);
  if (all.length === 0) return [];
  const login = await ownLogin();
  // A workflow's token acts as the App that every job belongs to, so that App is nobody's own.
  const others = all.filter(({ app }) => login === ACTIONS_LOGIN || botLogin(app) !== login);
  const current = await withoutSuperseded(remote, commit, others);
  return current.map(({ name, conclusion }) => stateOf(name, conclusion));
}

/**
 * GitHub drops old attempts only within a suite, and each run of a workflow is a new suite. A name alone
 * cannot tell such a repeat from another workflow's job. Where the workflows cannot be read, both stay.
 */
async function withoutSuperseded(
  remote: Remote,
  commit: string,
  all: readonly CheckRunData[],
): Promise<CheckRunData[]> {
  const jobs = all.filter(({ app }) => botLogin(app) === ACTIONS_LOGIN);
  const hasNamesakes = new Set(jobs.map(({ name }) => name)).size < jobs.length;
  const workflowRuns = hasNamesakes ? await listWorkflowRuns(remote, commit).catch(absentOn()) : [];
  const workflowOf = new Map(workflowRuns?.map((run) => [run.check_suite_id, run.path]));
  return newestOfEach(all, ({ app, name, check_suite: suite }) =>
    [botLogin(app), suite && (workflowOf.get(suite.id) ?? suite.id), name].join("\n"),
  );
}

async function statuses({ api, at, title }: Remote, ref: string): Promise<CheckState[]> {
  const latest = await api.allPages(
    { to: `read the commit statuses in ${title}`, needs: "Commit statuses: read" },
    async (request, page) => {
      const { data, headers } = await request("GET /repos/{owner}/{repo}/commits/{ref}/status", {
        ...at,
        ...page,
        ref,
      });
      return { data: data.statuses, headers };
    },
  );
  return latest.map(({ context, state }) =>
    state === "pending" ? { name: context } : stateOf(context, state === "error" ? "failure" : state),
  );
}

function listCheckRuns(
  { api, at }: Remote,
  purpose: Purpose,
  ref: string,
  only?: { check_name: string },
): Promise<CheckRunData[]> {
  return api.allPages(purpose, async (request, page) => {
    const { data, headers } = await request("GET /repos/{owner}/{repo}/commits/{ref}/check-runs", {
      ...at,
      ...page,
      ...only,
      ref,
    });
    return { data: data.check_runs, headers };
  });
}

function listWorkflowRuns({ api, at, title }: Remote, head_sha: string): Promise<WorkflowRunData[]> {
  return api.allPages(
    { to: `read the workflow runs in ${title}`, needs: "Actions: read" },
    async (request, page) => {
      const { data, headers } = await request("GET /repos/{owner}/{repo}/actions/runs", {
        ...at,
        ...page,
        head_sha,
      });
      return { data: data.workflow_runs, headers };
    },
  );
}

/** Ids grow with time, and unlike timestamps they never tie. */
function newestOfEach<Run extends { readonly id: Id }>(
  all: readonly Run[],
  groupOf: (run: Run) => unknown,
): Run[] {
  const oldestFirst = all.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  return [...new Map(oldestFirst.map((run) => [groupOf(run), run])).values()];
}

function stateOf(name: string, conclusion: string | null): CheckState {
  return { name, ...(conclusion !== null && { conclusion }) };
}
