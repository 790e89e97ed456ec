import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { SandboxRepo } from "../../sandbox/github/repo.ts";
import type { SandboxGitHub } from "../../sandbox/github/server.ts";
import { startMessages } from "../../sandbox/messages/server.ts";
import { DOCS_NAME, MAINTAINER, OWNER, seed, type Seeded } from "../../sandbox/seed.ts";
import type { Environment } from "../../src/jobs/operator.ts";
import { isAnswered, isDuplicated, isLost, TARGET, type Traces, tracesOf } from "./audit.ts";
import { Dice } from "./dice.ts";
import { Fleet } from "./fleet.ts";
import { flakyGitHub, type GitHubCounts } from "./github.ts";
import { flakyModel, type ModelCounts, tagFor } from "./model.ts";

export interface TrialOptions {
  readonly requests: number;
  readonly seed: number;
  /** An empty database. Without one, the store is SQLite. */
  readonly databaseUrl?: string;
  /** Whatever is unanswered by then counts as lost. */
  readonly timeoutMs: number;
  readonly logLevel?: string;
}

export interface TrialResult extends GitHubCounts, ModelCounts {
  readonly requests: number;
  readonly lost: readonly Traces[];
  readonly duplicated: readonly Traces[];
  /** Whether the queue was empty in time. */
  readonly isDrained: boolean;
  readonly kills: number;
  readonly failedDeliveries: number;
  readonly duplicateDeliveries: number;
  readonly seconds: number;
}

const MODEL_DELAY_MS = 50;
const MAX_GAP_MS = 800;
const DUPLICATE_ODDS = 4;
/** Much more often, and some job meets a crash on every attempt, and rightly ends with an apology. */
const REQUESTS_PER_KILL = 20;
/** Two comments, a tree, a commit, a branch and a pull request. */
const WRITES_PER_REQUEST = 6;
const MAX_KILL_DELAY_MS = 300;

/** Sends requests to real server processes while everything round them fails, then counts on GitHub. */
export async function runTrial(options: TrialOptions): Promise<TrialResult> {
  const startedAt = performance.now();
  const signal = AbortSignal.timeout(options.timeoutMs);
  const diceFor = (use: string): Dice => new Dice(`${options.seed} ${use}`);
  const fleet = new Fleet();
  const killer = killerOf(fleet, options.requests, diceFor("kills"));
  const { github, counts } = await flakyGitHub(diceFor("github"), killer.onWrite);
  const model = flakyModel(diceFor("model"));
  const messages = await startMessages({ respond: model.respond, delayMs: MODEL_DELAY_MS });
  const dataDir = await mkdtemp(join(tmpdir(), "docnerd-faults-"));
  try {
    const repos = seed(github);
    const requests = openPulls(repos, options.requests);
    const env = { ...github.appEnv, ...messages.env, ...settingsFor(options), DOCNERD_DATA_DIR: dataDir };
    const urls = await startFleet(fleet, env);
    await askAll({ github, source: repos.source, fleet, urls }, requests, diceFor("deliveries"), signal);
    while (!signal.aborted && !requests.every((request) => isAnswered(repos.source, request)))
      await setTimeout(250);
    await killer.finished();
    const isDrained = await fleet.drained(signal);

    const traces = requests.map((request) => tracesOf(repos, request));
    const arrived = github.deliveries.filter(({ status }) => status < 400);
    return {
      requests: requests.length,
      lost: traces.filter(isLost),
      duplicated: traces.filter(isDuplicated),
      isDrained,
      kills: fleet.kills,
      failedDeliveries: github.deliveries.length - arrived.length,
      duplicateDeliveries: arrived.length - new Set(arrived.map(({ guid }) => guid)).size,
      ...counts,
      ...model.counts,
      seconds: Math.round((performance.now() - startedAt) / 1000),
    };
  } finally {
    await fleet.stop();
    await Promise.all([github.close(), messages.close(), rm(dataDir, { recursive: true, force: true })]);
  }
}

function settingsFor({ databaseUrl, logLevel = "fatal" }: TrialOptions): Environment {
  return {
    TARGET_REPO_OWNER: OWNER,
    TARGET_REPO_NAME: DOCS_NAME,
    LOG_LEVEL: logLevel,
    DATABASE_URL: databaseUrl,
    DOCNERD_WORKERS: "4",
    DOCNERD_MODEL_CONCURRENCY: "32",
    DOCNERD_RETRY_SECONDS: "0.5",
    DOCNERD_RECOVERY_SECONDS: "2",
  };
}

function openPulls({ source, pull }: Seeded, count: number): number[] {
  return Array.from({ length: count }, (_, index) => {
    const { title, body, author, head } = pull;
    return source.openPull({ title: `${title} ${tagFor(index)}`, body, author, head: head.branch }).number;
  });
}

/** One process on SQLite; two receivers and two workers on PostgreSQL. Returns the receivers' addresses. */
async function startFleet(fleet: Fleet, env: NodeJS.ProcessEnv): Promise<[string, ...string[]]> {
  if (env.DATABASE_URL === undefined) return [await fleet.add(env)];
  const receiver = { ...env, DOCNERD_WORKERS: "0" };
  const starts = [fleet.add(receiver), fleet.add(receiver), fleet.add(env), fleet.add(env)] as const;
  // If one fails, the others must have started before they can be stopped.
  await Promise.allSettled(starts);
  const [first, second] = await Promise.all(starts);
  return [first, second];
}

interface Route {
  readonly github: SandboxGitHub;
  readonly source: SandboxRepo;
  readonly fleet: Fleet;
  readonly urls: readonly [string, ...string[]];
}

/** A failed delivery is never sent again from here: the App has to ask for it. */
async function askAll(route: Route, requests: number[], dice: Dice, signal: AbortSignal): Promise<void> {
  const { github, source, fleet, urls } = route;
  function ask(request: number, copies: readonly string[]): Promise<unknown> {
    const event = source.comment(request, { author: MAINTAINER, body: `@docNerd, doc for ${TARGET}` });
    const deliveryId = randomUUID();
    return Promise.all(copies.map((url) => github.deliver(url, event, { deliveryId })));
  }

  // Chance alone could leave a short trial without a missed delivery or a duplicate.
  for (const [index, request] of requests.entries()) {
    if (signal.aborted) return;
    const isDoubled = index === 1 || dice.oneIn(DUPLICATE_ODDS);
    if (index === 0) await fleet.interrupt(urls[0], () => ask(request, [urls[0]]));
    else await ask(request, isDoubled ? [dice.pick(urls), dice.pick(urls)] : [dice.pick(urls)]);
    await setTimeout(dice.below(MAX_GAP_MS));
  }
}

/** Kills follow the work, not the clock. Half of them strike between a write and its answer. */
function killerOf(
  fleet: Fleet,
  requests: number,
  dice: Dice,
): { onWrite: () => void; finished: () => Promise<unknown> } {
  const count = Math.ceil(requests / REQUESTS_PER_KILL);
  const moments = new Set(Array.from({ length: count }, () => dice.below(requests * WRITES_PER_REQUEST)));
  const crashes: Promise<void>[] = [];
  let writes = 0;
  return {
    onWrite() {
      if (!moments.has(writes++)) return;
      const crash = (): Promise<void> => fleet.crashNext();
      const crashing = dice.oneIn(2) ? crash() : setTimeout(dice.below(MAX_KILL_DELAY_MS)).then(crash);
      // A failed restart is thrown by `finished`. Unhandled until then, it would orphan the other processes.
      crashing.catch(() => undefined);
      crashes.push(crashing);
    },
    finished: () => Promise.all(crashes),
  };
}
