import type { Logger } from "pino";
import type { Probot } from "probot";
import { Failure } from "../failure.ts";
import { connectAsApp } from "../github/connect.ts";
import { RateLimited } from "../github/failures.ts";
import { fullName } from "../github/github.ts";
import { claudeFor } from "../jobs/model.ts";
import type { Operator } from "../jobs/operator.ts";
import { perform } from "../jobs/perform.ts";
import type { AppServices, Services } from "../jobs/services.ts";
import { Task } from "../jobs/task.ts";
import type { Backend } from "../queue/open.ts";
import type { Ending, Job, Worker } from "../queue/queue.ts";
import type { ServerOptions } from "./options.ts";
import { paidOnce } from "./paid-model.ts";
import { StageClock } from "./stage-clock.ts";

/** The last attempt answers with whatever goes wrong. Any after it only try to deliver that answer. */
const LAST_ATTEMPT = 6;
const MAX_RETRY_MS = 30 * 60_000;
const INTERRUPTED = `I was interrupted or failed ${LAST_ATTEMPT} times, so I stopped. Ask again; whoever runs docNerd will find the cause in its log.`;

/** Does one job at a time for the queue, and decides whether it is over. */
export function createWorker(
  probot: Probot,
  operator: Operator,
  { store, queue }: Pick<Backend, "store" | "queue">,
  options: ServerOptions,
): Worker {
  function servicesFor(job: Job, { repo }: Task, log: Logger, signal: AbortSignal): AppServices {
    const github = connectAsApp((installation) => probot.auth(installation), {
      installation: { id: job.installation, repo },
      cache: store.blobs(job.installation),
      retryDelayMs: options.retryMs / 10,
      log,
      signal,
    });
    const paying = {
      job,
      store,
      concurrency: options.modelConcurrency,
      prices: operator.spending.prices,
    };
    const modelFor: Services["modelFor"] = (settings) => {
      const model = claudeFor(operator, log)(settings);
      return model && paidOnce(model, paying);
    };
    const tracking = { records: store.records, queue, job, installation: job.installation };
    return {
      host: "app",
      github,
      modelFor,
      operator,
      log,
      signal,
      tracking,
      willRetry: job.attempt < LAST_ATTEMPT,
    };
  }

  async function attempt(job: Job, task: Task, log: Logger, taken: AbortSignal): Promise<string> {
    const clock = new StageClock();
    const own = new AbortController();
    const abort = (): void => {
      own.abort(new Error("The job's attempt is over."));
    };
    const deadline = setTimeout(abort, options.deadlineMs);
    const services = {
      ...servicesFor(job, task, log, AbortSignal.any([taken, own.signal])),
      onStage: clock.start,
    };
    try {
      const giveUp = job.attempt > LAST_ATTEMPT ? new Failure(INTERRUPTED) : undefined;
      return await perform(task, services, { isFirstAttempt: !job.isResumed, giveUp });
    } catch (error) {
      if (taken.aborted || !own.signal.aborted) throw error;
      const giveUp = new Failure(
        `The run passed its deadline of ${options.deadlineMs / 1000} seconds, so I stopped it. Ask again, or split the pull request.`,
      );
      return await perform(task, servicesFor(job, task, log, taken), { giveUp });
    } finally {
      clearTimeout(deadline);
      // One call's failure leaves its siblings running, and they must not write behind the next attempt.
      abort();
      if (!taken.aborted) await store.totals.add(clock.totals());
    }
  }

  return async (job, signal): Promise<Ending> => {
    const task = Task.parse(job.task);
    const pr = "pull" in task ? task.pull : undefined;
    const log = probot.log.child({ repository: fullName(task.repo), pr, job: job.id });
    try {
      return { kind: "finished", outcome: await attempt(job, task, log, signal) };
    } catch (error) {
      signal.throwIfAborted();
      log.warn({ err: error, attempt: job.attempt }, "The job will be tried again");
      if (error instanceof RateLimited) return { kind: "retry", at: error.retryAt, isFree: true };
      const wait = Math.min(options.retryMs * 2 ** (job.attempt - 1), MAX_RETRY_MS);
      return { kind: "retry", at: new Date(Date.now() + wait) };
    }
  };
}
