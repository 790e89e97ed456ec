import { randomBytes } from "node:crypto";
import { z } from "zod";
import { notAccessible, reaches } from "../access.ts";
import { timestamp } from "../git/commits.ts";
import { installationJson } from "../installations.ts";
import { bodyOf, type Call, created, found, ok, paged, Refusal, type Reply, type Route } from "../route.ts";
import { appJson, fill, FOUNDED, repoJson, userJson } from "../shapes/accounts.ts";
import { APP, findRepo, type Installation, PERMISSIONS, type Repo, type World } from "../state.ts";

const TOKEN_LIFETIME_MS = 3_600_000;

const Narrowing = z.object({
  repositories: z.array(z.string()).optional(),
  repository_ids: z.array(z.int()).optional(),
  permissions: z.partialRecord(z.enum(PERMISSIONS), z.enum(["read", "write"])).optional(),
});

export const appRoutes: readonly Route[] = [
  { name: "GET /app", needs: "jwt", handle: getApp },
  { name: "GET /app/hook/config", needs: "jwt", handle: getWebhook },
  { name: "GET /app/installations", needs: "jwt", handle: listInstallations },
  { name: "GET /installation/repositories", needs: "token", handle: listRepositories },
  { name: "GET /repos/{owner}/{repo}/installation", needs: "jwt", handle: getInstallation },
  { name: "POST /app/installations/{installation_id}/access_tokens", needs: "jwt", handle: createToken },
  { name: "GET /user", needs: "token", handle: getUser },
];

function getApp({ world }: Call): Reply {
  const { permissions, events } = world.registration;
  return ok({ ...appJson(world, APP), permissions, events });
}

function getWebhook({ world }: Call): Reply {
  return ok(found(world.registration.webhook));
}

function listInstallations(call: Call): Reply {
  const { world } = call;
  return paged(call, [...world.installations.values()], (each) => installationJson(world, each));
}

function listRepositories(call: Call): Reply {
  const { world, caller } = call;
  if (caller.kind !== "installation") throw notAccessible();
  const repos =
    caller.repositories ??
    [...world.repos.values()].filter((repo) => repo.installation === caller.installation);
  const page = paged(call, repos, (repo) => repoJson(repo));
  return { ...page, body: { total_count: repos.length, repositories: page.body } };
}

function getInstallation({ world, param }: Call): Reply {
  const installation = found(findRepo(world, param("owner"), param("repo"))?.installation);
  return ok(installationJson(world, installation));
}

function createToken(call: Call): Reply {
  const { world, param } = call;
  const installation = found(
    [...world.installations.values()].find(({ id }) => `${id}` === param("installation_id")),
  );
  if (installation.isSuspended) throw new Refusal(403, "This installation has been suspended");
  const { repositories: names = [], repository_ids: ids = [], permissions } = bodyOf(call, Narrowing);
  const exceeds = PERMISSIONS.some((name) => {
    const level = permissions?.[name];
    return level !== undefined && !reaches(installation.permissions[name], level);
  });
  if (exceeds) throw new Refusal(422, "The permissions requested are not granted to this installation.");
  const named = [...names, ...ids].map((key) => installedRepo(world, installation, key));
  const repositories = named.length > 0 ? named : undefined;
  const token = `ghs_${randomBytes(48).toString("hex")}`;
  const expiresAt = Date.now() + TOKEN_LIFETIME_MS;
  world.tokens.set(token, { kind: "installation", installation, expiresAt, repositories, permissions });
  return created({
    token,
    expires_at: timestamp(expiresAt),
    permissions: permissions ?? installation.permissions,
    repository_selection: "selected",
  });
}

function installedRepo(world: World, installation: Installation, key: string | number): Repo {
  const repo =
    typeof key === "string"
      ? findRepo(world, installation.account, key)
      : [...world.repos.values()].find(({ id }) => id === key);
  if (repo?.installation === installation) return repo;
  throw new Refusal(
    422,
    "There is at least one repository that does not exist or is not accessible to the parent installation.",
  );
}

function getUser({ world, caller }: Call): Reply {
  if (caller.kind !== "user") throw notAccessible();
  return ok({
    ...userJson(world, caller.login),
    ...FOUNDED,
    ...fill("name bio blog company email hireable location", null),
    ...fill("followers following public_gists public_repos", 0),
    user_view_type: "public",
  });
}
