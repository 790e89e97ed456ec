import type { Snapshot } from "../files/snapshot.ts";
import { listChange } from "./changes.ts";
import { isRefusal, type Purpose } from "./failures.ts";
import type { NewPullRequest, PullRequestSummary, Pulls } from "./github.ts";
import type { Remote } from "./remote.ts";

/** What GitHub's long and short forms of a pull request share. */
interface PullData {
  readonly number: number;
  readonly html_url: string;
  readonly title: string;
  readonly body: string | null;
  readonly state: string;
  readonly merged_at: string | null;
  readonly user: { readonly login: string } | null;
  readonly labels: readonly { readonly name: string }[];
  readonly base: { readonly ref: string; readonly sha: string };
  readonly head: { readonly ref: string; readonly sha: string };
}

export function pullsOf(remote: Remote, snapshot: (revision: string) => Snapshot): Pulls {
  const { api, at, title } = remote;
  const writing = (verb: string, number: number): Purpose => ({
    to: `${verb} ${title}#${number}`,
    needs: "Pull requests: write",
  });
  return {
    async get(number) {
      const { data } = await api.call(
        { to: `read ${title}#${number}`, needs: "Pull requests: read" },
        (request) => request("GET /repos/{owner}/{repo}/pulls/{pull_number}", { ...at, pull_number: number }),
      );
      return { ...summarise(data), changedFiles: data.changed_files };
    },
    listChange: (pull) => listChange(remote, snapshot, pull),
    from: (branch) => pullsFrom(remote, branch),
    create: (pull) => create(remote, pull),
    async update(number, text) {
      await api.call(writing("update", number), (request) =>
        request("PATCH /repos/{owner}/{repo}/pulls/{pull_number}", {
          ...at,
          pull_number: number,
          title: text.title,
          body: text.body,
        }),
      );
    },
    async addLabels(number, labels) {
      if (labels.length === 0) return;
      await api.call(writing("label", number), (request) =>
        request("POST /repos/{owner}/{repo}/issues/{issue_number}/labels", {
          ...at,
          issue_number: number,
          labels: [...labels],
        }),
      );
    },
    async requestReviewers(number, reviewers) {
      if (reviewers.length === 0) return;
      await api.call(writing("request reviewers for", number), (request) =>
        request("POST /repos/{owner}/{repo}/pulls/{pull_number}/requested_reviewers", {
          ...at,
          pull_number: number,
          reviewers: reviewers.filter((name) => !name.includes("/")),
          team_reviewers: reviewers.flatMap((name) => name.split("/")[1] ?? []),
        }),
      );
    },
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

async function create(
  remote: Remote,
  { head, base, title, body }: NewPullRequest,
): Promise<PullRequestSummary> {
  const findOpen = async (): Promise<PullRequestSummary | undefined> =>
    (await pullsFrom(remote, head)).find(({ state }) => state === "open");
  try {
    return await remote.api.writeOnce(
      { to: `open a pull request in ${remote.title}`, needs: "Pull requests: write" },
      async (request) => {
        const { data } = await request("POST /repos/{owner}/{repo}/pulls", {
          ...remote.at,
          head,
          base,
          title,
          body,
        });
        return summarise(data);
      },
      findOpen,
    );
  } catch (error) {
    const open = isRefusal(error, 422) ? await findOpen() : undefined;
    if (!open) throw error;
    return open;
  }
}

function summarise(pull: PullData): PullRequestSummary {
  const ending = pull.merged_at ? "merged" : "closed";
  return {
    number: pull.number,
    url: pull.html_url,
    title: pull.title,
    body: pull.body ?? "",
    state: pull.state === "open" ? "open" : ending,
    author: pull.user?.login ?? "ghost",
    labels: pull.labels.map(({ name }) => name),
    base: { branch: pull.base.ref, commit: pull.base.sha },
    head: { branch: pull.head.ref, commit: pull.head.sha },
  };
}
