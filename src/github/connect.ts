import { Octokit } from "@octokit/rest";
import { z } from "zod";
import { Api, type ApiOptions, type Client } from "./api.ts";
import { memoryBlobCache, type BlobCache } from "./blob-cache.ts";
import { absentOn } from "./failures.ts";
import {
  fullName,
  GitHubFailure,
  repoKey,
  repoNamed,
  type GitHub,
  type RepoName,
  type Repository,
} from "./github.ts";
import { ACTIONS_LOGIN, botLogin } from "./logins.ts";
import { findInstallation } from "./registration.ts";
import { remembered } from "./remembered.ts";
import { openRepository } from "./repository.ts";

export interface ConnectOptions extends ApiOptions {
  /** Without one, blobs are kept for this connection only. */
  readonly cache?: BlobCache;
}

export interface AppOptions extends ConnectOptions {
  /** Known from the event, which saves looking it up. */
  readonly installation?: { readonly id: number; readonly repo: RepoName };
}

export interface TokenOptions extends ConnectOptions {
  readonly token: string;
  readonly baseUrl?: string;
}

const WHO_AM_I = { to: "find out which account I am" };
const viewerReply = z.object({ viewer: z.object({ login: z.string() }) });

/** A connection remembers what it has opened and listed, so it should last for one run. */
export function connectAsApp(
  auth: (installationId?: number) => Promise<Client>,
  options: AppOptions = {},
): GitHub {
  const asApp = async (): Promise<Api> => new Api(await auth(), options);
  const asInstallation = remembered(
    async (id: number) =>
      new Api(await auth(id), options, { id, newToken: async () => newToken(await asApp(), id) }),
  );

  async function apiFor(name: RepoName): Promise<Api | undefined> {
    const known = options.installation;
    const id =
      known && repoKey(known.repo) === repoKey(name)
        ? known.id
        : (await findInstallation(await asApp(), name))?.id;
    return id === undefined ? undefined : asInstallation(id);
  }

  return connect(apiFor, async () => appLogin(await asApp()), options);
}

export function connectWithToken({ token, baseUrl, ...options }: TokenOptions): GitHub {
  // Octokit would print every 404 to the console, expected ones included.
  const quiet = (): void => undefined;
  const log = { debug: quiet, info: quiet, warn: quiet, error: quiet };
  const client = new Octokit({
    auth: token,
    baseUrl: baseUrl?.replace(/\/+$/, ""),
    userAgent: "docnerd",
    log,
  });
  const api = new Api(client, options);
  return connect(
    () => Promise.resolve(api),
    () => tokenLogin(api),
    options,
  );
}

function connect(
  apiFor: (name: RepoName) => Promise<Api | undefined>,
  findLogin: () => Promise<string>,
  { cache = memoryBlobCache() }: ConnectOptions,
): GitHub {
  const login = remembered<undefined, string>(findLogin);
  const open = remembered(async (key: string): Promise<Repository | undefined> => {
    const name = repoNamed(key);
    const api = await apiFor(name);
    return api && openRepository(name, { api, cache, ownLogin: () => login(undefined) });
  });
  return { open: (name) => (isWellFormed(name) ? open(fullName(name)) : Promise.resolve(undefined)) };
}

/** A name such as `..` would lead the request to another endpoint. */
function isWellFormed({ owner, name }: RepoName): boolean {
  return [owner, name].every((part) => /^(?!\.\.?$)[\w.-]+$/.test(part));
}

/** Octokit's `auth({ refresh: true })` lacks Probot's base URL, and would send the JWT to github.com. */
async function newToken(api: Api, id: number): Promise<string> {
  const created = await api
    .call({ to: "renew my access token" }, (request) =>
      request("POST /app/installations/{installation_id}/access_tokens", { installation_id: id }),
    )
    .catch(absentOn(403, 404));
  if (created) return created.data.token;
  throw new GitHubFailure("forbidden", "The App has been uninstalled or suspended. Install it again.");
}

async function appLogin(api: Api): Promise<string> {
  const { data } = await api.call(WHO_AM_I, (request) => request("GET /app"));
  return botLogin(data);
}

/** `GET /user` refuses an installation's token, and a workflow's token is one. */
async function tokenLogin(api: Api): Promise<string> {
  const user = await api.call(WHO_AM_I, (request) => request("GET /user")).catch(absentOn(403));
  if (user) return user.data.login;
  const reply = await api.query(WHO_AM_I, "query { viewer { login } }", {}).catch(absentOn());
  return viewerReply.safeParse(reply).data?.viewer.login ?? ACTIONS_LOGIN;
}
