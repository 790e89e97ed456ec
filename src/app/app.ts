import type { ApplicationFunctionOptions, Probot } from "probot";
import { readOperator, type Environment } from "../jobs/operator.ts";
import { openBackend } from "../queue/open.ts";
import { webRoutes } from "../web/routes.ts";
import { repeat } from "./chores.ts";
import { receive, type Events } from "./intake.ts";
import { readServerOptions } from "./options.ts";
import { recoverDeliveries } from "./recovery.ts";
import { createWorker } from "./worker.ts";

export interface App {
  /** Starts the work. Call it once webhooks can arrive, since recovery asks GitHub to send some. */
  start(): void;
  /** Resolves when every stored job is finished. */
  idle(): Promise<void>;
  /** Hands running jobs back for the next process, and closes the store. */
  stop(): Promise<void>;
}

const PRUNE_INTERVAL_MS = 60 * 60_000;

/** Opens the store, and joins it to a Probot's events and routes. */
export async function createApp(
  probot: Probot,
  events: Events,
  addHandler: ApplicationFunctionOptions["addHandler"],
  env: Environment,
): Promise<App> {
  const { log } = probot;
  const operator = readOperator(env);
  const options = readServerOptions(env);
  const backend = await openBackend({ ...options, log });
  const { store, queue } = backend;
  const heard = receive(events, queue, store, log);
  addHandler(
    webRoutes({
      store,
      queue,
      log,
      webhookPath: probot.webhookPath,
      isDryRun: operator.isDryRun,
      adminToken: options.adminToken,
    }),
  );

  const stopping = new AbortController();
  const { signal } = stopping;
  const chores: Promise<void>[] = [];
  return {
    start() {
      if (options.workers > 0)
        queue.work(createWorker({ ...backend, probot, operator, options }), options.workers);
      chores.push(repeat("Pruning", PRUNE_INTERVAL_MS, () => store.prune(new Date()), log, signal));
      const recover = (): Promise<void> => recoverDeliveries(() => probot.auth(), { heard, log, signal });
      if (options.recoveryMs > 0)
        chores.push(repeat("Recovering deliveries", options.recoveryMs, recover, log, signal));
    },
    idle: () => queue.idle(),
    async stop() {
      stopping.abort();
      await Promise.all([queue.stop(), ...chores]);
      await backend.close();
    },
  };
}
