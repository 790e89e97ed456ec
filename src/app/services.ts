import type { Logger } from "pino";
import type { Probot } from "probot";
import { connectAsApp } from "../github/connect.ts";
import { claudeFor } from "../jobs/model.ts";
import type { Operator } from "../jobs/operator.ts";
import type { AppServices, Services } from "../jobs/services.ts";
import type { Task } from "../jobs/task.ts";
import type { Backend } from "../queue/open.ts";
import type { Job } from "../queue/queue.ts";
import { dryRun } from "./dry-run.ts";
import type { ServerOptions } from "./options.ts";
import { paidOnce } from "./paid-model.ts";
import { recorderFor } from "./recorder.ts";

/** What lasts as long as the process. */
export interface Runtime extends Pick<Backend, "store" | "queue"> {
  readonly probot: Probot;
  readonly operator: Operator;
  readonly options: ServerOptions;
}

/** The outside world, for one attempt at one job. */
export function servicesFor(
  runtime: Runtime,
  job: Job,
  task: Task,
  log: Logger,
  signal: AbortSignal,
): AppServices {
  const { probot, operator, store, queue, options } = runtime;
  const { installation } = job;
  const { audit, notify, onWrite } = recorderFor(runtime, job, task, log);
  const github = connectAsApp((id) => probot.auth(id), {
    installation: { id: installation, repo: task.repo },
    cache: store.blobs(installation),
    retryDelayMs: options.retryMs / 10,
    onWrite,
    log,
    signal,
  });
  const paying = { job, store, concurrency: options.modelConcurrency, prices: operator.spending.prices };
  const modelFor: Services["modelFor"] = (settings) => {
    const model = claudeFor(operator, log)(settings);
    return model && paidOnce(model, paying);
  };
  const tracking = { records: store.records, queue, job, installation, audit, notify };
  const services = { host: "app", github, modelFor, operator, log, signal, tracking } as const;
  return operator.isDryRun ? dryRun(services) : services;
}
