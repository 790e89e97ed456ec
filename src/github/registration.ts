import type { Api } from "./api.ts";
import { absentOn } from "./failures.ts";
import { fullName, type RepoName } from "./github.ts";

// Unless it says otherwise, each function here needs an `api` that acts as the App itself.

/** What an App asks for, or what an installation has accepted of that. */
export interface Grant {
  readonly permissions: Readonly<Record<string, string | undefined>>;
  readonly events: readonly string[];
}

export interface Registration extends Grant {
  readonly name: string;
  /** Its public page. */
  readonly url: string;
}

export interface Installation extends Grant {
  readonly id: number;
  /** Its settings page. */
  readonly url: string;
  readonly isSuspended: boolean;
}

export async function readRegistration(api: Api): Promise<Registration> {
  const { data } = await api.call({ to: "read the App's registration" }, (request) => request("GET /app"));
  const { name = "", html_url: url = "", permissions = {}, events = [] } = data ?? {};
  return { name, url, permissions, events };
}

export async function findInstallation(api: Api, repo: RepoName): Promise<Installation | undefined> {
  const found = await api
    .call({ to: `find the App's installation on ${fullName(repo)}` }, (request) =>
      request("GET /repos/{owner}/{repo}/installation", { owner: repo.owner, repo: repo.name }),
    )
    .catch(absentOn(404));
  return found && toInstallation(found.data);
}

/** The first hundred. */
export async function listInstallations(api: Api): Promise<Installation[]> {
  const { data } = await api.call({ to: "list the App's installations" }, (request) =>
    request("GET /app/installations", { per_page: 100 }),
  );
  return data.map(toInstallation);
}

/** The first hundred, less the archived. `api` must act as the installation. */
export async function listRepositories(api: Api): Promise<RepoName[]> {
  const { data } = await api.call({ to: "list the App's repositories" }, (request) =>
    request("GET /installation/repositories", { per_page: 100 }),
  );
  return data.repositories
    .filter(({ archived }) => !archived)
    .map(({ owner, name }) => ({ owner: owner.login, name }));
}

function toInstallation(
  data: Grant & { id: number; html_url: string; suspended_at: string | null },
): Installation {
  const { id, html_url: url, permissions, events } = data;
  return { id, url, permissions, events, isSuspended: Boolean(data.suspended_at) };
}
