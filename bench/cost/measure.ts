import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startGitHub, type SandboxGitHub } from "../../sandbox/github/server.ts";
import { startMessages, type MessagesCall, type SandboxMessages } from "../../sandbox/messages/server.ts";
import { scriptedModel, stageOf } from "../../sandbox/script.ts";
import { MAINTAINER } from "../../sandbox/seed.ts";
import { serve, type RunningApp } from "../../src/app/serve.ts";
import { Failure } from "../../src/failure.ts";
import { DONE, ERROR } from "../../src/jobs/report/replies.ts";
import { oneLineScript } from "./model.ts";
import { host, type CostCase, type Repositories } from "./repositories.ts";

export interface Cost {
  readonly modelCalls: number;
  readonly inputChars: number;
  readonly outputChars: number;
  readonly githubRequests: number;
  /** The writer's part of `outputChars`. */
  readonly editOutputChars: number;
  readonly cachedTokens: number;
  /** From the comment to the last reply. */
  readonly elapsedMs: number;
  /** The time in which at least one model call was in flight. */
  readonly modelMs: number;
  /** `elapsedMs` over `modelMs`, when the model was given a delay. */
  readonly timeRatio?: number;
  /** When each call started, counted from the comment. */
  readonly callStartsMs: readonly number[];
  readonly inputCharsByStage: Readonly<Record<string, number>>;
  readonly requestsByRoute: Readonly<Record<string, number>>;
}

interface Bench extends Repositories {
  readonly github: SandboxGitHub;
  readonly messages: SandboxMessages;
  readonly server: RunningApp;
  readonly branch: string;
  readonly page?: string;
  readonly delayMs: number;
}

/** Runs the App twice on one change: as a new server, then again with the first docs PR merged. */
export async function measureCost(given: CostCase, delayMs = 0): Promise<{ cold: Cost; warm: Cost }> {
  const { branch, edit } = given;
  const github = await startGitHub();
  const dataDir = await mkdtemp(join(tmpdir(), "docnerd-cost-"));
  let messages: SandboxMessages | undefined;
  let server: RunningApp | undefined;
  try {
    const repositories = await host(github, given);
    const { docs } = repositories;
    const page = edit && docs.read(branch, edit) !== undefined ? edit : undefined;
    messages = await startMessages({ respond: scriptedModel(oneLineScript(page)), delayMs });
    server = await serve({
      ...github.appEnv,
      ...messages.env,
      HOST: "127.0.0.1",
      PORT: "0",
      LOG_LEVEL: "silent",
      TARGET_REPO_NAME: "docs",
      DOCNERD_DATA_DIR: dataDir,
      // Asking for failed deliveries is no part of a run.
      DOCNERD_RECOVERY_SECONDS: "0",
    });
    const bench = { ...repositories, github, messages, server, branch, page, delayMs };
    const cold = await measureRun(bench);
    for (const { number } of docs.pulls) docs.merge(number);
    return { cold, warm: await measureRun(bench) };
  } finally {
    await server?.stop();
    await Promise.all([github.close(), messages?.close(), rm(dataDir, { recursive: true, force: true })]);
  }
}

async function measureRun(bench: Bench): Promise<Cost> {
  const { github, messages, server, source } = bench;
  const pull = bench.openPull();
  const event = source.comment(pull, { author: MAINTAINER, body: `@docNerd, doc for ${bench.branch}` });
  const startedAt = Date.now();
  await github.deliver(server.webhookUrl, event);
  await server.idle();
  const elapsedMs = Date.now() - startedAt;
  const calls = messages.calls.splice(0);
  const requests = github.requests.splice(0);

  // A run that stopped early is cheap, and would flatter the figures.
  const reply = source.comments(pull).at(-1)?.body ?? "";
  const isWhole = calls.length > 0 && calls.every(({ status }) => status === 200);
  if (!isWhole || reply.includes(ERROR) || (bench.page !== undefined && !reply.includes(DONE)))
    throw new Failure(`The run did not go as scripted. Its last comment:\n\n${reply}`);

  const modelMs = busyMs(calls);
  const writing = calls.filter((call) => stageOf(call) === "write");
  return {
    modelCalls: calls.length,
    inputChars: sum(calls.map(({ inputChars }) => inputChars)),
    outputChars: sum(calls.map(({ outputChars }) => outputChars)),
    githubRequests: requests.length,
    editOutputChars: sum(writing.map(({ outputChars }) => outputChars)),
    cachedTokens: sum(calls.map(({ usage }) => usage.cacheRead)),
    elapsedMs,
    modelMs,
    timeRatio: bench.delayMs > 0 ? Number((elapsedMs / modelMs).toFixed(2)) : undefined,
    callStartsMs: calls.map((call) => call.startedAt - startedAt),
    inputCharsByStage: totals(calls.map((call) => [stageOf(call), call.inputChars])),
    requestsByRoute: totals(requests.map(({ method, route, path }) => [`${method} ${route ?? path}`, 1])),
  };
}

/** Calls come in the order they started. Overlapping ones count once. */
function busyMs(calls: readonly MessagesCall[]): number {
  let busy = 0;
  let until = 0;
  for (const { startedAt, endedAt } of calls) {
    busy += Math.max(endedAt - Math.max(startedAt, until), 0);
    until = Math.max(until, endedAt);
  }
  return busy;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function totals(entries: readonly (readonly [string, number])[]): Record<string, number> {
  const byName: Record<string, number> = {};
  for (const [name, value] of entries) byName[name] = (byName[name] ?? 0) + value;
  return byName;
}
