import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import type { Logger } from "pino";
import { backoffMs, pause } from "../backoff.ts";
import type { Database } from "../store/database.ts";
import { keepLease } from "../store/lease.ts";
import { renew, settle, type Claim } from "./claims.ts";
import type { Ending, Worker } from "./queue.ts";

const RETRY_BASE_MS = 1000;
/** How long an aborted worker has to wind down before its job is handed on regardless. */
const GRACE_MS = 3000;
const SETTLE_RETRIES = 5;

/** A job that this process has claimed, and the means to stop it. */
export interface HeldJob {
  readonly claim: Claim;
  readonly controller: AbortController;
}

/** Runs a claimed job under its lease, and records how it ended. */
export async function runJob(
  database: Database,
  held: HeldJob,
  worker: Worker,
  log: Pick<Logger, "warn">,
): Promise<Ending> {
  const stopRenewing = keepLease(
    () => renew(database, held.claim),
    () => {
      held.controller.abort(new Error("The job was cancelled, or its lease was lost."));
    },
  );
  try {
    const { signal } = held.controller;
    const said = signal.aborted
      ? undefined
      : await Promise.race([graceAfter(signal), attempt(held, worker, log)]);
    const ending: Ending = said && !signal.aborted ? said : { kind: "retry", at: new Date(), isFree: true };
    await record(database, held, ending);
    return ending;
  } finally {
    stopRenewing();
  }
}

async function attempt(
  { claim: { job }, controller }: HeldJob,
  worker: Worker,
  log: Pick<Logger, "warn">,
): Promise<Ending> {
  try {
    return await worker(job, controller.signal);
  } catch (error) {
    if (!controller.signal.aborted)
      log.warn({ err: error, job: job.id }, `Attempt ${job.attempt} at a job threw.`);
    return { kind: "retry", at: new Date(Date.now() + backoffMs(RETRY_BASE_MS, job.attempt - 1)) };
  }
}

async function graceAfter(signal: AbortSignal): Promise<undefined> {
  await once(signal, "abort");
  return setTimeout(GRACE_MS, undefined, { ref: false });
}

/** An ending that is not recorded means the whole job again, so a dropped connection is waited out. */
async function record(database: Database, { claim, controller }: HeldJob, ending: Ending): Promise<void> {
  for (let retries = 0; ; retries++) {
    try {
      await settle(database, claim, ending);
      return;
    } catch (error) {
      if (retries === SETTLE_RETRIES) throw error;
      await pause(backoffMs(200, retries), controller.signal);
    }
  }
}
