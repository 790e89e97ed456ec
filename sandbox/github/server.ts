import { createPublicKey, generateKeyPairSync, type KeyObject, randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Exchange, type LoggedRequest, serve } from "./exchange.ts";
import { type Fault, Faults } from "./faults.ts";
import { GitStore } from "./git/store.ts";
import { install, installationOn, removeInstallation, removeRepos, revokeTokens } from "./installations.ts";
import { type Files, SandboxRepo } from "./repo.ts";
import {
  APP,
  findRepo,
  type Limits,
  type Permissions,
  REAL_LIMITS,
  REGISTRATION,
  type Registration,
  type Repo,
  type Role,
  type World,
} from "./state.ts";
import { attemptDelivery, type Delivery, type WebhookEvent } from "./webhooks.ts";

export interface GitHubOptions {
  readonly observe?: (exchange: Exchange) => void;
  /** Lowers GitHub's caps, so that a small repository can reach them. */
  readonly limits?: Partial<Limits>;
}

export interface RepoOptions {
  readonly private?: boolean;
  /** Whether the App is installed on it. True unless given. */
  readonly installed?: boolean;
  readonly defaultBranch?: string;
  readonly files?: Files;
  readonly collaborators?: Readonly<Record<string, Role>>;
  /** The slugs of the teams that may be asked for a review. */
  readonly teams?: readonly string[];
  /** Whether draft pull requests are allowed. True unless given. */
  readonly drafts?: boolean;
  /** A git directory whose objects are borrowed, but not its branches. It is never written to. */
  readonly from?: string;
}

export interface SandboxGitHub {
  readonly url: string;
  /** The environment that points Probot at this GitHub. */
  readonly appEnv: Readonly<
    Record<"APP_ID" | "PRIVATE_KEY" | "WEBHOOK_SECRET" | "GHE_HOST" | "GHE_PROTOCOL", string>
  >;
  readonly requests: LoggedRequest[];
  /** Every attempt to deliver an event, redeliveries included. */
  readonly deliveries: readonly Delivery[];
  createRepo(fullName: string, options?: RepoOptions): SandboxRepo;
  /** A personal token. */
  tokenFor(login: string): string;
  /** Replaces the permissions of an account's installation, for the tokens already issued too. */
  setPermissions(account: string, permissions: Permissions): void;
  /** Changes the App's settings. Its installations keep the permissions that they have. */
  register(changes: Partial<Registration>): void;
  suspend(account: string): void;
  /** Gives the App these repositories of one account, and returns the event for `deliver`. */
  install(repos: readonly SandboxRepo[]): WebhookEvent;
  /** Takes these repositories from the App, or a whole account, and returns the event for `deliver`. */
  uninstall(what: readonly SandboxRepo[] | string): WebhookEvent;
  /** Ends the tokens that an account's installation holds now. */
  expireTokens(account: string): void;
  fail(fault: Fault): void;
  /** Signs and posts an event, and returns the answer's status: 502 when there is no answer. */
  deliver(
    url: string,
    event: WebhookEvent,
    options?: { deliveryId?: string; secret?: string },
  ): Promise<number>;
  close(): Promise<void>;
}

/** Making a key is the slowest part of starting, so a process makes one. */
let privateKey: KeyObject | undefined;

export async function startGitHub({ observe, limits }: GitHubOptions = {}): Promise<SandboxGitHub> {
  privateKey ??= generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey;
  const folder = await mkdtemp(join(tmpdir(), "docnerd-github-"));
  // Closing an idle connection can race with a client that is reusing it.
  const server = createServer({ keepAliveTimeout: 0 }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const address = server.address();
  if (address === null || typeof address === "string") throw new Error("The sandbox has no port.");

  const host = `127.0.0.1:${address.port}`;
  const world = newWorld(`http://${host}`, createPublicKey(privateKey), { ...REAL_LIMITS, ...limits });
  const webhookSecret = randomBytes(20).toString("hex");
  const faults = new Faults();
  const requests: LoggedRequest[] = [];
  const record = (exchange: Exchange): void => {
    const { method, route, path, status } = exchange;
    requests.push({ method, route, path, status });
    observe?.(exchange);
  };
  server.on("request", (request, response) => {
    serve({ world, faults, record }, request, response).catch((error: unknown) => {
      // A client may hang up halfway through its request. Anything else is a bug, and must be seen.
      response.destroy();
      if (request.complete) throw error;
    });
  });

  return {
    url: world.url,
    appEnv: {
      APP_ID: `${APP.id}`,
      PRIVATE_KEY: privateKey.export({ type: "pkcs1", format: "pem" }).toString(),
      WEBHOOK_SECRET: webhookSecret,
      GHE_HOST: host,
      GHE_PROTOCOL: "http",
    },
    requests,
    deliveries: world.deliveries,
    createRepo: (fullName, options = {}) => createRepo(world, folder, fullName, options),
    tokenFor(login) {
      const token = `ghp_${randomBytes(18).toString("hex")}`;
      world.tokens.set(token, { kind: "user", login });
      return token;
    },
    setPermissions(account, permissions) {
      installationOn(world, account).permissions = permissions;
    },
    register(changes) {
      world.registration = { ...world.registration, ...changes };
    },
    suspend(account) {
      const installation = installationOn(world, account);
      installation.isSuspended = true;
      revokeTokens(world, installation);
    },
    install: (repos) => install(world, stateOf(world, repos)),
    uninstall: (what) =>
      typeof what === "string" ? removeInstallation(world, what) : removeRepos(world, stateOf(world, what)),
    expireTokens(account) {
      revokeTokens(world, installationOn(world, account));
    },
    fail(fault) {
      faults.add(fault);
    },
    deliver: (url, event, { deliveryId = randomUUID(), secret = webhookSecret } = {}) =>
      attemptDelivery(world, { url, event, secret, guid: deliveryId }),
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
      await rm(folder, { recursive: true, force: true });
    },
  };
}

function newWorld(url: string, appKey: KeyObject, limits: Limits): World {
  let lastId = 1000;
  const nextId = (): number => ++lastId;
  return {
    url,
    appKey,
    limits,
    nextId,
    registration: REGISTRATION,
    repos: new Map(),
    installations: new Map(),
    tokens: new Map(),
    deliveries: [],
  };
}

function stateOf(world: World, repos: readonly SandboxRepo[]): Repo[] {
  return repos.flatMap(({ fullName }) => world.repos.get(fullName.toLowerCase()) ?? []);
}

function createRepo(world: World, folder: string, fullName: string, options: RepoOptions): SandboxRepo {
  const [, owner, name] = /^([\w-]+)\/([\w.-]+)$/.exec(fullName) ?? [];
  if (owner === undefined || name === undefined)
    throw new Error(`"${fullName}" is not of the form owner/name.`);
  if (findRepo(world, owner, name)) throw new Error(`${fullName} already exists.`);
  const { installed = true, defaultBranch = "main", collaborators = {}, files, from } = options;
  const repo: Repo = {
    world,
    id: world.nextId(),
    owner,
    name,
    fullName,
    defaultBranch,
    isPrivate: options.private ?? false,
    allowsDrafts: options.drafts ?? true,
    installation: installed ? installationOn(world, owner) : undefined,
    collaborators: new Map(Object.entries(collaborators).map(([login, role]) => [login.toLowerCase(), role])),
    teams: options.teams ?? [],
    git: new GitStore(join(folder, `${fullName}.git`), defaultBranch, from),
    threads: new Map(),
    comments: new Map(),
    reviewComments: new Map(),
    pushes: new Map(),
    checkRuns: [],
    workflowRuns: [],
    statuses: [],
  };
  world.repos.set(fullName.toLowerCase(), repo);
  const handle = new SandboxRepo(repo);
  if (files || from === undefined)
    handle.commit(defaultBranch, { files: files ?? {}, message: "Initial commit" });
  return handle;
}
