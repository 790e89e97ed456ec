import type { Snapshot } from "../files/snapshot.ts";
import { listChange, listFiles } from "./changes.ts";
import { isRefusal, type Purpose } from "./failures.ts";
import type { NewPullRequest, PullRequest, PullRequestSummary, Pulls } from "./github.ts";
import { addLabels, removeLabel } from "./labels.ts";
import type { Remote } from "./remote.ts";
import { approvers, requestReviewers } from "./reviews.ts";

/** What GitHub's long and short forms of a pull request share. */
interface PullData {
  readonly number: number;
  readonly node_id: string;
  readonly html_url: string;
  readonly title: string;
  readonly body: string | null;
  readonly state: string;
  readonly draft?: boolean;
  readonly merged_at: string | null;
  readonly user: { readonly login: string } | null;
  readonly labels: readonly { readonly name: string }[];
  readonly base: { readonly ref: string; readonly sha: string };
  readonly head: { readonly ref: string; readonly sha: string };
}

const MARK_READY = `mutation ($id: ID!) {
  markPullRequestReadyForReview(input: { pullRequestId: $id }) { pullRequest { isDraft } }
}`;

export function pullsOf(remote: Remote, snapshot: (revision: string) => Snapshot): Pulls {
  return {
    get: (number) => get(remote, number),
    listChange: (pull) => listChange(remote, snapshot, pull),
    from: (branch) => pullsFrom(remote, branch),
    create: (pull) => create(remote, pull),
    update: (number, { title, body }) => update(remote, number, { title, body }),
    setState: (number, state) => update(remote, number, { state }),
    markReady: (pull) => markReady(remote, pull),
    paths: async (number) =>
      (await listFiles(remote, number)).filter(({ status }) => status !== "removed").map(({ path }) => path),
    approvers: (number) => approvers(remote, number),
    addLabels: (number, labels) => addLabels(remote, number, labels),
    removeLabel: (number, label) => removeLabel(remote, number, label),
    requestReviewers: (number, reviewers) => requestReviewers(remote, number, reviewers),
  };
}

async function get({ api, at, title }: Remote, pull_number: number): Promise<PullRequest> {
  const { data } = await api.call(
    { to: `read ${title}#${pull_number}`, needs: "Pull requests: read" },
    (request) => request("GET /repos/{owner}/{repo}/pulls/{pull_number}", { ...at, pull_number }),
  );
  return {
    ...summarise(data),
    changedFiles: data.changed_files,
    ...(data.merged_by && { mergedBy: data.merged_by.login }),
  };
}

async function pullsFrom({ api, at, title }: Remote, branch: string): Promise<PullRequestSummary[]> {
  const pulls = await api.allPages(
    { to: `list the pull requests of ${title}`, needs: "Pull requests: read" },
    (request, page) =>
      request("GET /repos/{owner}/{repo}/pulls", {
        ...at,
        ...page,
        head: `${at.owner}:${branch}`,
        state: "all",
      }),
  );
  return pulls
    .map(summarise)
    .filter(({ head }) => head.branch === branch)
    .sort((a, b) => b.number - a.number);
}

async function create(remote: Remote, wanted: NewPullRequest): Promise<PullRequestSummary> {
  const { api, at } = remote;
  const { head, base, title, body, isDraft: draft = false } = wanted;
  const findOpen = async (): Promise<PullRequestSummary | undefined> =>
    (await pullsFrom(remote, head)).find(({ state }) => state === "open");
  try {
    return await api.writeOnce(
      { to: `open a pull request in ${remote.title}`, needs: "Pull requests: write" },
      async (request) => {
        const { data } = await request("POST /repos/{owner}/{repo}/pulls", {
          ...at,
          head,
          base,
          title,
          body,
          draft,
        });
        return summarise(data);
      },
      findOpen,
    );
  } catch (error) {
    if (!isRefusal(error, 422)) throw error;
    // Only the wording shows that drafts are unavailable. Any other cause will refuse this one too.
    if (draft) return create(remote, { ...wanted, isDraft: false });
    const open = await findOpen();
    if (!open) throw error;
    return open;
  }
}

async function update(
  { api, at, title }: Remote,
  pull_number: number,
  fields: { title: string; body: string } | { state: "open" | "closed" },
): Promise<void> {
  await api.call({ to: `update ${title}#${pull_number}`, needs: "Pull requests: write" }, (request) =>
    request("PATCH /repos/{owner}/{repo}/pulls/{pull_number}", { ...at, ...fields, pull_number }),
  );
}

async function markReady(remote: Remote, { number, nodeId, isDraft }: PullRequestSummary): Promise<void> {
  if (!isDraft) return;
  const purpose: Purpose = {
    to: `mark ${remote.title}#${number} as ready`,
    // GitHub wants the second too, though no file is written.
    needs: ["Pull requests: write", "Contents: write"],
  };
  try {
    await remote.api.query(purpose, MARK_READY, { id: nodeId });
  } catch (error) {
    // A person may have been quicker, or an attempt whose answer was lost.
    if (!isRefusal(error) || (await get(remote, number)).isDraft) throw error;
  }
}

function summarise(pull: PullData): PullRequestSummary {
  const ending = pull.merged_at ? "merged" : "closed";
  return {
    number: pull.number,
    nodeId: pull.node_id,
    url: pull.html_url,
    title: pull.title,
    body: pull.body ?? "",
    state: pull.state === "open" ? "open" : ending,
    isDraft: pull.draft ?? false,
    author: pull.user?.login ?? "ghost",
    labels: pull.labels.map(({ name }) => name),
    base: { branch: pull.base.ref, commit: pull.base.sha },
    head: { branch: pull.head.ref, commit: pull.head.sha },
  };
}
