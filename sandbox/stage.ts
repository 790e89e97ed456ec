import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../src/app/serve.ts";
import { story } from "./demo/story.ts";
import type { CommentAction } from "./github/events/threads.ts";
import type { SandboxRepo } from "./github/repo.ts";
import { type GitHubOptions, type SandboxGitHub, startGitHub } from "./github/server.ts";
import { APP, type Comment } from "./github/state.ts";
import type { WebhookEvent } from "./github/webhooks.ts";
import { type MessagesOptions, type SandboxMessages, startMessages } from "./messages/server.ts";
import { scriptedModel } from "./script.ts";
import { DOCS_NAME, MAINTAINER, OWNER, seed, type Seeded, type SeedOptions } from "./seed.ts";

export interface StageOptions extends SeedOptions, Pick<GitHubOptions, "observe"> {
  /** The demo's story unless given. */
  readonly respond?: MessagesOptions["respond"];
  /** Goes over the server's environment. Undefined removes a variable. */
  readonly env?: NodeJS.ProcessEnv;
}

/** Unless given, the maintainer comments on the fixture's pull request. */
export interface SayOptions {
  readonly author?: string;
  readonly repo?: SandboxRepo;
  /** The number of a pull request or an issue. */
  readonly pull?: number;
  readonly bot?: boolean;
  readonly action?: CommentAction;
  readonly deliveryId?: string;
}

export interface Stage extends Seeded {
  readonly github: SandboxGitHub;
  readonly messages: SandboxMessages;
  /** The server's environment, with which a second one can be started on the same store. */
  readonly env: NodeJS.ProcessEnv;
  readonly server: Awaited<ReturnType<typeof serve>>;
  /** Comments, delivers the signed webhook, waits for the work to end, and returns the App's new comments. */
  readonly say: (body: string, options?: SayOptions) => Promise<Readonly<Comment>[]>;
  /** Delivers signed webhooks in this order, each under a new delivery id, then waits for the work to end. */
  readonly send: (...events: WebhookEvent[]) => Promise<void>;
  readonly close: () => Promise<void>;
}

type Cast = Omit<Stage, "say" | "send" | "close">;

/** The store waits for the disk at each write, and nothing here has to outlive a power cut. */
const SCRATCH = existsSync("/dev/shm") ? "/dev/shm" : tmpdir();

/** The real server between a sandbox GitHub, seeded with the fixture, and a scripted model. */
export async function startStage(options: StageOptions = {}): Promise<Stage> {
  const github = await startGitHub({ observe: options.observe });
  const messages = await startMessages({ respond: options.respond ?? scriptedModel(story) });
  const dataDir = await mkdtemp(join(SCRATCH, "docnerd-data-"));
  const closeSandbox = (): Promise<unknown> =>
    Promise.all([github.close(), messages.close(), rm(dataDir, { recursive: true, force: true })]);
  try {
    const seeded = seed(github, options);
    const env: NodeJS.ProcessEnv = {
      ...github.appEnv,
      ...messages.env,
      HOST: "127.0.0.1",
      PORT: "0",
      LOG_LEVEL: "fatal",
      TARGET_REPO_OWNER: OWNER,
      TARGET_REPO_NAME: DOCS_NAME,
      DOCNERD_DATA_DIR: dataDir,
      DOCNERD_RETRY_SECONDS: "0.02",
      DOCNERD_RECOVERY_SECONDS: "0",
      ...options.env,
    };
    const server = await serve(env);
    const cast = { ...seeded, github, messages, env, server };
    return {
      ...cast,
      say: (body, sayOptions) => say(cast, body, sayOptions),
      send: async (...events) => {
        for (const event of events) await deliver(cast, event);
        await server.idle();
      },
      close: () => server.stop().finally(closeSandbox),
    };
  } catch (error) {
    await closeSandbox();
    throw error;
  }
}

async function deliver({ github, server }: Cast, event: WebhookEvent, deliveryId?: string): Promise<void> {
  const status = await github.deliver(server.webhookUrl, event, { deliveryId });
  if (status >= 300) throw new Error(`The server answered the ${event.name} webhook with status ${status}.`);
}

async function say(stage: Cast, body: string, options: SayOptions = {}): Promise<Readonly<Comment>[]> {
  const {
    repo = stage.source,
    pull = stage.pull.number,
    author = MAINTAINER,
    bot,
    action,
    deliveryId,
  } = options;
  const event = repo.comment(pull, { author, body, bot, action });
  const earlier = new Set(repo.comments(pull).map(({ id }) => id));
  await deliver(stage, event, deliveryId);
  await stage.server.idle();
  return repo.comments(pull).filter((comment) => comment.author === APP.login && !earlier.has(comment.id));
}
