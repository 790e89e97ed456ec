import type { Logger } from "pino";
import { Failure } from "../failure.ts";
import { RateLimited } from "../github/failures.ts";
import { fullName } from "../github/github.ts";
import { perform } from "../jobs/perform.ts";
import type { AppServices } from "../jobs/services.ts";
import { Task } from "../jobs/task.ts";
import type { Ending, Job, Worker } from "../queue/queue.ts";
import { servicesFor, type Runtime } from "./services.ts";
import { StageClock } from "./stage-clock.ts";

/** The last attempt answers with whatever goes wrong. Any after it only try to deliver that answer. */
const LAST_ATTEMPT = 6;
const MAX_RETRY_MS = 30 * 60_000;
const INTERRUPTED = `I was interrupted or failed ${LAST_ATTEMPT} times, so I stopped. Ask again; whoever runs docNerd will find the cause in its log.`;

/** Does one job at a time for the queue, and decides whether it is over. */
export function createWorker(runtime: Runtime): Worker {
  return async (job, signal): Promise<Ending> => {
    const task = Task.parse(job.task);
    const pr = "pull" in task ? task.pull : undefined;
    const log = runtime.probot.log.child({ repository: fullName(task.repo), pr, job: job.id });
    try {
      return { kind: "finished", outcome: await attempt(runtime, job, task, log, signal) };
    } catch (error) {
      signal.throwIfAborted();
      log.warn({ err: error, attempt: job.attempt }, "The job will be tried again");
      if (error instanceof RateLimited) return { kind: "retry", at: error.retryAt, isFree: true };
      const wait = Math.min(runtime.options.retryMs * 2 ** (job.attempt - 1), MAX_RETRY_MS);
      return { kind: "retry", at: new Date(Date.now() + wait) };
    }
  };
}

/** One try, within the deadline. `taken` aborts when the queue takes the job away from this worker. */
async function attempt(
  runtime: Runtime,
  job: Job,
  task: Task,
  log: Logger,
  taken: AbortSignal,
): Promise<string> {
  const { store, options } = runtime;
  const clock = new StageClock();
  const own = new AbortController();
  const abort = (): void => {
    own.abort(new Error("The job's attempt is over."));
  };
  const deadline = setTimeout(abort, options.deadlineMs);
  const servicesUntil = (signal: AbortSignal): AppServices => ({
    ...servicesFor(runtime, job, task, log, signal),
    willRetry: job.attempt < LAST_ATTEMPT,
    onStage: clock.start,
  });
  try {
    const giveUp = job.attempt > LAST_ATTEMPT ? new Failure(INTERRUPTED) : undefined;
    return await perform(task, servicesUntil(AbortSignal.any([taken, own.signal])), {
      isFirstAttempt: !job.isResumed,
      giveUp,
    });
  } catch (error) {
    if (taken.aborted || !own.signal.aborted) throw error;
    const giveUp = new Failure(
      `The run passed its deadline of ${options.deadlineMs / 1000} seconds, so I stopped it. Ask again, or split the pull request.`,
    );
    return await perform(task, servicesUntil(taken), { giveUp });
  } finally {
    clearTimeout(deadline);
    // One call's failure leaves its siblings running, and they must not write behind the next attempt.
    abort();
    if (!taken.aborted) await store.totals.add(clock.totals());
  }
}
