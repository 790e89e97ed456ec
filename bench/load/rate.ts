import { randomUUID } from "node:crypto";
import { Agent } from "node:http";
import { join } from "node:path";
import type { AppProcess } from "../../sandbox/process.ts";
import { MAINTAINER } from "../../sandbox/seed.ts";
import { Failure } from "../../src/failure.ts";
import { newDelivery, send } from "./deliveries.ts";
import { fixture, percentile, trigger, withRig, type Figures, type LoadOptions } from "./rig.ts";

const WARM_UP_ROUNDS = 2;
const ROUNDS = 9;
const DELIVERIES = 1500;
const CONNECTIONS = 32;
/** Node runs the first script that it is given, so this one takes the place of docNerd's. */
const BARE = ["--import", import.meta.resolve("tsx"), join(import.meta.dirname, "bare.ts")];

interface Round {
  readonly ours: number;
  readonly bare: number;
}

/** Acknowledgements a second. docNerd only receives here: the latency part measures it beside its runs. */
export function measureRate(options: LoadOptions): Promise<Figures> {
  return withRig(options, {}, async ({ github, start }) => {
    const { source, branch, openPull } = fixture(github);
    const adminToken = randomUUID();
    const ours = await start({ DOCNERD_WORKERS: "0", DOCNERD_ADMIN_TOKEN: adminToken });
    const bare = await start({}, BARE);

    const compare = (body: string): Promise<Round[]> => {
      const { payload } = source.comment(openPull(), { author: MAINTAINER, body });
      return takeTurns(ours, bare, (app) => flood(app, payload, github.appEnv.WEBHOOK_SECRET));
    };
    const unrelated = await compare("Thanks, this looks good. Could you add a test for the empty case?");
    const triggers = await compare(trigger(branch));

    const sent = (WARM_UP_ROUNDS + ROUNDS) * DELIVERIES;
    const stored = await countWaiting(ours, adminToken);
    if (stored !== sent) throw new Failure(`${sent} triggers were acknowledged, but ${stored} jobs wait.`);
    return { ...summary("triggers", triggers), ...summary("unrelated", unrelated), stored };
  });
}

/** The two alternate in going first, so that a busy moment of the machine favours neither. */
async function takeTurns(
  ours: AppProcess,
  bare: AppProcess,
  rateOf: (app: AppProcess) => Promise<number>,
): Promise<Round[]> {
  const rounds: Round[] = [];
  while (rounds.length < WARM_UP_ROUNDS + ROUNDS) {
    rounds.push(
      rounds.length % 2 === 0
        ? { ours: await rateOf(ours), bare: await rateOf(bare) }
        : { bare: await rateOf(bare), ours: await rateOf(ours) },
    );
  }
  return rounds.slice(WARM_UP_ROUNDS);
}

async function flood(app: AppProcess, payload: unknown, secret: string): Promise<number> {
  const deliveries = Array.from({ length: DELIVERIES }, () => newDelivery(payload, secret)).values();
  const agent = new Agent({ keepAlive: true });
  const drain = async (): Promise<void> => {
    for (const delivery of deliveries) await send(app.webhookUrl, delivery, agent);
  };
  const startedAt = performance.now();
  await Promise.all(Array.from({ length: CONNECTIONS }, drain));
  const seconds = (performance.now() - startedAt) / 1000;
  agent.destroy();
  return DELIVERIES / seconds;
}

async function countWaiting(app: AppProcess, adminToken: string): Promise<number> {
  const response = await fetch(`${app.url}/metrics`, { headers: { authorization: `Bearer ${adminToken}` } });
  return Number(/^docnerd_queue_jobs\{state="waiting"\} (\d+)$/m.exec(await response.text())?.[1]);
}

function summary(name: string, rounds: readonly Round[]): Figures {
  const over = (share: number, figure: (round: Round) => number): number =>
    percentile(rounds.map(figure), share);
  const ratio = ({ ours, bare }: Round): number => ours / bare;
  return {
    [`${name}PerSecond`]: over(0.5, ({ ours }) => ours),
    [`${name}PerSecondBare`]: over(0.5, ({ bare }) => bare),
    [`${name}Ratio`]: over(0.5, ratio),
    [`${name}RatioLowerQuartile`]: over(0.25, ratio),
    [`${name}RatioUpperQuartile`]: over(0.75, ratio),
  };
}
