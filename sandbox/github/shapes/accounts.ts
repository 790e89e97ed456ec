import { createHash } from "node:crypto";
import { type App, APP_EVENTS, APP_PERMISSIONS, type Repo, type World } from "../state.ts";

export type Json = Record<string, unknown>;

export const FOUNDED = { created_at: "2020-01-01T00:00:00Z", updated_at: "2020-01-01T00:00:00Z" };

const USER_LINKS =
  "followers following gists starred subscriptions organizations repos events received_events";
const REPO_LINKS = `archive assignees blobs branches collaborators comments commits compare contents contributors
  deployments downloads events forks git_commits git_refs git_tags hooks issue_comment issue_events issues keys
  labels languages merges milestones notifications pulls releases stargazers statuses subscribers subscription
  tags teams trees`;
const REPO_COUNTS =
  "forks forks_count open_issues open_issues_count size stargazers_count watchers watchers_count";
const REPO_FLAGS = "fork archived disabled has_downloads has_projects has_wiki has_pages has_discussions";

/** Fills the fields that GitHub always sends and that nothing here varies. */
export function fill(names: string, value: unknown): Json {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, value]));
}

export function links(names: string, base: string): Json {
  return Object.fromEntries(names.split(/\s+/).map((name) => [`${name}_url`, `${base}/${name}`]));
}

export function identity(type: string, id: number): { id: number; node_id: string } {
  return { id, node_id: nodeId(type, id) };
}

export function nodeId(type: string, id: number | string): string {
  return Buffer.from(`${type}:${id}`).toString("base64");
}

export function idFromName(name: string): number {
  return createHash("sha1").update(name.toLowerCase()).digest().readUIntBE(0, 3);
}

export function apiUrl({ world, fullName }: Pick<Repo, "world" | "fullName">, path = ""): string {
  return `${world.url}/repos/${fullName}${path}`;
}

/** Pages are on a reserved domain, so that a link printed by the demo leads to nobody's repository. */
export function webUrl(path: string): string {
  return `https://github.example/${path}`;
}

export function userJson(world: World, login: string): Json {
  const url = `${world.url}/users/${encodeURIComponent(login)}`;
  return {
    login,
    ...identity("User", idFromName(login)),
    type: login.endsWith("[bot]") ? "Bot" : "User",
    url,
    html_url: webUrl(encodeURIComponent(login)),
    avatar_url: `${url}/avatar`,
    gravatar_id: "",
    site_admin: false,
    ...links(USER_LINKS, url),
  };
}

export function appJson(world: World, { id, slug, name }: App): Json {
  return {
    ...identity("Integration", id),
    ...FOUNDED,
    ...fill("html_url external_url", webUrl(`apps/${slug}`)),
    slug,
    name,
    description: null,
    owner: userJson(world, slug),
    permissions: APP_PERMISSIONS,
    events: APP_EVENTS,
  };
}

/** With `owner`, describes that account's fork. */
export function repoJson(repo: Repo, owner = repo.owner): Json {
  const fullName = `${owner}/${repo.name}`;
  const url = apiUrl({ world: repo.world, fullName });
  const page = webUrl(fullName);
  return {
    ...links(REPO_LINKS, url),
    ...fill(REPO_COUNTS, 0),
    ...fill(REPO_FLAGS, false),
    ...fill("description homepage language license mirror_url", null),
    ...fill("html_url svn_url", page),
    ...fill("clone_url git_url ssh_url", `${page}.git`),
    ...FOUNDED,
    ...identity("Repository", owner === repo.owner ? repo.id : idFromName(fullName)),
    name: repo.name,
    full_name: fullName,
    owner: userJson(repo.world, owner),
    private: repo.isPrivate,
    visibility: repo.isPrivate ? "private" : "public",
    fork: owner !== repo.owner,
    default_branch: repo.defaultBranch,
    has_issues: true,
    ...fill("is_template web_commit_signoff_required", false),
    topics: [],
    custom_properties: {},
    pushed_at: FOUNDED.updated_at,
    url,
  };
}
