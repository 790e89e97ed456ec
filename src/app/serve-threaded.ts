import { Worker } from "node:worker_threads";
import type { Environment } from "../jobs/operator.ts";
import { readServerOptions } from "./options.ts";
import { serve, type RunningApp } from "./serve.ts";

/**
 * Serves with the jobs on a thread of their own. Node accepts one connection for each turn of its event
 * loop, so beside a run that parses and indexes, webhooks would queue up for seconds.
 */
export async function serveThreaded(env: Environment): Promise<RunningApp> {
  const { workers } = readServerOptions(env);
  const receiver = await serve({ ...env, DOCNERD_WORKERS: "0" });
  if (workers === 0) return receiver;
  // Nothing listens for the thread's errors, so they end the process as they would on the main thread.
  const thread = new Worker(new URL("job-thread.js", import.meta.url), { env });
  const ended = new Promise((resolve) => thread.once("exit", resolve));
  return {
    ...receiver,
    async stop() {
      thread.postMessage("stop");
      await Promise.all([receiver.stop(), ended]);
    },
  };
}
