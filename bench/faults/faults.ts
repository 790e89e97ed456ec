import { startPostgres } from "../../sandbox/postgres.ts";
import { Failure } from "../../src/failure.ts";
import { runTrial, type TrialOptions, type TrialResult } from "./trial.ts";

export const STORES = ["sqlite", "postgres"] as const;

type StoreName = (typeof STORES)[number];

interface FaultsOptions {
  readonly store?: StoreName;
  readonly requests: string;
  readonly seed: string;
  readonly logLevel: string;
  readonly json?: boolean;
}

const TIME_MS = { base: 120_000, perRequest: 4000 };

export async function benchFaults(options: FaultsOptions): Promise<void> {
  const requests = wholeNumber("--requests", options.requests);
  const seed = wholeNumber("--seed", options.seed);
  const timeoutMs = TIME_MS.base + requests * TIME_MS.perRequest;
  for (const store of options.store ? [options.store] : STORES) {
    const result = await trialOn(store, { requests, seed, timeoutMs, logLevel: options.logLevel });
    if (!result) throw new Failure("PostgreSQL is not installed. Install it, or pass --store sqlite.");
    console.log(options.json ? JSON.stringify({ store, seed, ...result }) : report(store, seed, result));
    if (result.lost.length > 0 || result.duplicated.length > 0 || !result.isDrained) process.exitCode = 1;
  }
}

/** Undefined where the store is PostgreSQL and that is not installed. */
export async function trialOn(store: StoreName, options: TrialOptions): Promise<TrialResult | undefined> {
  if (store === "sqlite") return runTrial(options);
  const postgres = await startPostgres();
  if (!postgres) return undefined;
  try {
    return await runTrial({ ...options, databaseUrl: await postgres.createDatabase() });
  } finally {
    await postgres.stop();
  }
}

function wholeNumber(flag: string, text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new Failure(`${flag} is "${text}". Give a whole number from 1.`);
}

function report(store: StoreName, seed: number, result: TrialResult): string {
  const { lost, duplicated } = result;
  return [
    `${store}, seed ${seed}: ${result.requests} requests in ${result.seconds} s, ${lost.length} lost, ${duplicated.length} duplicated`,
    `  processes   ${result.kills} killed`,
    `  deliveries  ${result.failedDeliveries} failed, ${result.duplicateDeliveries} duplicates`,
    `  GitHub      ${result.serverErrors} 5xx, ${result.droppedReplies} dropped replies, ${result.rateLimits} rate limits, ${result.refusedTokens} refused tokens`,
    `  model       ${result.brokenStreams} broken streams, ${result.modelErrors} errors, ${result.paid} calls paid, ${result.paidTwice} of them twice`,
    ...(result.isDrained ? [] : ["  The queue was not empty when the time was up."]),
    ...[...new Set([...lost, ...duplicated])].map((traces) => `  ${JSON.stringify(traces)}`),
  ].join("\n");
}
