import { fill, FOUNDED, identity, type Json, userJson, webUrl } from "./shapes/accounts.ts";
import { APP, APP_PERMISSIONS, type Installation, type Repo, type World } from "./state.ts";
import type { WebhookEvent } from "./webhooks.ts";

/** Creates the account's installation if it has none. */
export function installationOn(world: World, account: string): Installation {
  const key = account.toLowerCase();
  const installation = world.installations.get(key) ?? {
    id: world.nextId(),
    account,
    permissions: APP_PERMISSIONS,
  };
  world.installations.set(key, installation);
  return installation;
}

export function install(world: World, repos: readonly Repo[]): WebhookEvent {
  const account = ownerOf(repos);
  const isNew = !world.installations.has(account.toLowerCase());
  const installation = installationOn(world, account);
  for (const repo of repos) repo.installation = installation;
  return isNew
    ? installationEvent(world, installation, "created", repos)
    : selectionEvent(world, installation, "added", repos);
}

export function removeRepos(world: World, repos: readonly Repo[]): WebhookEvent {
  const installation = existingOn(world, ownerOf(repos));
  for (const repo of repos) repo.installation = undefined;
  return selectionEvent(world, installation, "removed", repos);
}

export function removeInstallation(world: World, account: string): WebhookEvent {
  const installation = existingOn(world, account);
  const repos = [...world.repos.values()].filter((repo) => repo.installation === installation);
  for (const repo of repos) repo.installation = undefined;
  world.installations.delete(account.toLowerCase());
  revokeTokens(world, installation);
  return installationEvent(world, installation, "deleted", repos);
}

export function revokeTokens(world: World, installation: Installation): void {
  for (const [secret, token] of world.tokens) {
    if (token.kind === "installation" && token.installation === installation) world.tokens.delete(secret);
  }
}

export function installationJson(
  world: World,
  { id, account, permissions, isSuspended }: Installation,
): Json {
  const owner = userJson(world, account);
  return {
    ...FOUNDED,
    ...fill("single_file_name suspended_by", null),
    suspended_at: isSuspended ? FOUNDED.updated_at : null,
    id,
    // The description asks for an enterprise's fields as well as a user's.
    account: { ...owner, ...FOUNDED, name: account, slug: account },
    app_id: APP.id,
    app_slug: APP.slug,
    target_id: owner.id,
    target_type: owner.type,
    repository_selection: "selected",
    access_tokens_url: `${world.url}/app/installations/${id}/access_tokens`,
    repositories_url: `${world.url}/installation/repositories`,
    html_url: webUrl(`settings/installations/${id}`),
    permissions,
    events: world.registration.events,
  };
}

function existingOn(world: World, account: string): Installation {
  const installation = world.installations.get(account.toLowerCase());
  if (!installation) throw new Error(`The App is not installed on ${account}.`);
  return installation;
}

function ownerOf(repos: readonly Repo[]): string {
  const [owner, ...others] = new Set(repos.map((repo) => repo.owner));
  if (owner === undefined || others.length > 0) throw new Error("Give repositories of one account.");
  return owner;
}

function installationEvent(
  world: World,
  installation: Installation,
  action: "created" | "deleted",
  repos: readonly Repo[],
): WebhookEvent {
  const payload = { action, ...envelope(world, installation), repositories: repos.map(briefJson) };
  return { name: "installation", payload };
}

function selectionEvent(
  world: World,
  installation: Installation,
  action: "added" | "removed",
  repos: readonly Repo[],
): WebhookEvent {
  const payload = {
    action,
    ...envelope(world, installation),
    repository_selection: "selected",
    ...fill("repositories_added repositories_removed", []),
    [`repositories_${action}`]: repos.map(briefJson),
  };
  return { name: "installation_repositories", payload };
}

function envelope(world: World, installation: Installation): Json {
  const sender = userJson(world, installation.account);
  return { installation: installationJson(world, installation), requester: null, sender };
}

function briefJson({ id, name, fullName, isPrivate }: Repo): Json {
  return { ...identity("Repository", id), name, full_name: fullName, private: isPrivate };
}
