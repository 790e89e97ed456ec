import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { story } from "../../sandbox/demo/story.ts";
import type { SandboxRepo } from "../../sandbox/github/repo.ts";
import { startGitHub, type SandboxGitHub } from "../../sandbox/github/server.ts";
import { startMessages, type MessagesOptions } from "../../sandbox/messages/server.ts";
import { spawnApp, type AppProcess } from "../../sandbox/process.ts";
import { scriptedModel } from "../../sandbox/script.ts";
import { DOCS_NAME, MAINTAINER, seed } from "../../sandbox/seed.ts";
import { Failure } from "../../src/failure.ts";
import { DONE, ERROR } from "../../src/jobs/report/replies.ts";

export interface LoadOptions {
  readonly repos?: string;
  readonly logLevel: NodeJS.ProcessEnv["LOG_LEVEL"];
}

export type Figures = Readonly<Record<string, number>>;

/** A sandbox, and the servers that talk to it. All of it ends with `withRig`. */
export interface Rig {
  readonly github: SandboxGitHub;
  readonly folder: string;
  /** Starts the built server, with an empty store of its own. */
  readonly start: (env?: NodeJS.ProcessEnv, nodeArgs?: string[]) => Promise<AppProcess>;
  /** Asks for the docs of `count` new pull requests at once, and resolves when each has its docs PR. */
  readonly run: (app: AppProcess, subject: Subject, count: number) => Promise<void>;
}

export interface Subject {
  readonly source: SandboxRepo;
  readonly branch: string;
  readonly openPull: () => number;
}

const POLL_MS = 50;
const PATIENCE_MS = 300_000;

export async function withRig<Result>(
  { logLevel }: LoadOptions,
  model: Partial<MessagesOptions>,
  use: (rig: Rig) => Promise<Result>,
): Promise<Result> {
  const github = await startGitHub();
  const messages = await startMessages({ respond: scriptedModel(story), ...model });
  const folder = await mkdtemp(join(tmpdir(), "docnerd-load-"));
  const apps: AppProcess[] = [];

  const start: Rig["start"] = async (env, nodeArgs) => {
    const defaults = {
      LOG_LEVEL: logLevel,
      TARGET_REPO_NAME: DOCS_NAME,
      DOCNERD_DATA_DIR: await mkdtemp(join(folder, "data-")),
      DOCNERD_RECOVERY_SECONDS: "0",
    };
    const app = await spawnApp({ ...github.appEnv, ...messages.env, ...defaults, ...env }, { nodeArgs });
    apps.push(app);
    return app;
  };

  const run: Rig["run"] = async (app, { source, branch, openPull }, count) => {
    const pulls = Array.from({ length: count }, openPull);
    for (const pull of pulls) {
      const event = source.comment(pull, { author: MAINTAINER, body: trigger(branch) });
      const status = await github.deliver(app.webhookUrl, event);
      if (status >= 300) throw new Failure(`The server answered a trigger with status ${status}.`);
    }
    await until("The runs", () => pulls.every((pull) => isDone(source, pull)));
    // The logs hold every prompt, which adds up over a thousand runs.
    messages.calls.length = github.requests.length = 0;
  };

  try {
    return await use({ github, folder, start, run });
  } finally {
    await Promise.all(apps.map((app) => app.kill("SIGKILL")));
    await Promise.all([github.close(), messages.close(), rm(folder, { recursive: true })]);
  }
}

/** The fixture's change, as often as wanted. */
export function fixture(github: SandboxGitHub): Subject {
  const { source, pull } = seed(github);
  const openPull = (): number => {
    const head = `copy-${source.pulls.length}`;
    source.setBranch(head, pull.head.sha);
    return source.openPull({ head, title: pull.title, author: MAINTAINER }).number;
  };
  return { source, branch: "core/v7.1", openPull };
}

export function trigger(branch: string): string {
  return `@docNerd, doc for ${branch}`;
}

export async function until(what: string, isOver: () => boolean): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (!isOver()) {
    if (Date.now() > deadline) throw new Failure(`${what} did not end within ${PATIENCE_MS / 1000} s.`);
    await setTimeout(POLL_MS);
  }
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? NaN;
}

function isDone(source: SandboxRepo, pull: number): boolean {
  const reply = source.comments(pull).at(-1)?.body ?? "";
  // A run that fails is cheap, and would flatter the figures.
  if (reply.includes(ERROR)) throw new Failure(`A run failed. Its last comment:\n\n${reply}`);
  return reply.includes(DONE);
}
