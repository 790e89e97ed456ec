import { createPostgresBackend, Queue, Worker } from "bullmq";
import type { Logger } from "pino";
import { pause } from "../backoff.ts";
import { messageOf } from "../failure.ts";
import { poolConfig } from "../store/postgres.ts";
import type { Dispatcher } from "./dispatcher.ts";

const NAME = "docnerd";
/** While a call waits, every worker is busy, and asking again for each webhook would only slow intake. */
const BUSY_PAUSE_MS = 25;

/** Each call is a BullMQ job, which goes to a worker with room on any machine. */
export async function bullmqDispatcher(url: string, log: Pick<Logger, "warn">): Promise<Dispatcher> {
  const connection = { ...poolConfig(url), max: 3, migrate: true };
  const warn = (error: unknown): void => {
    log.warn(`BullMQ failed, so jobs may start late: ${messageOf(error)}`);
  };
  const queue = new Queue(NAME, { connection }, createPostgresBackend).on("error", warn);
  try {
    await queue.waitUntilReady();
  } catch (error) {
    await queue.close();
    throw error;
  }

  let worker: Pick<Worker, "close"> | undefined;
  let sending: Promise<void> | undefined;
  let isCalled = false;

  async function send(): Promise<void> {
    while (isCalled) {
      isCalled = false;
      try {
        // One waiting call is enough: a worker that finds a job calls the next.
        if ((await queue.getWaitingCount()) > 0) await pause(BUSY_PAUSE_MS, undefined);
        else await queue.add("serve", {}, { removeOnComplete: true, removeOnFail: true });
      } catch (error) {
        warn(error);
      }
    }
    sending = undefined;
  }

  return {
    call() {
      isCalled = true;
      sending ??= send();
    },
    listen(serve, concurrency) {
      // The default pause after a lost connection is 15 seconds.
      const options = { connection, concurrency, runRetryDelay: 1000 };
      worker = new Worker(NAME, serve, options, createPostgresBackend).on("error", warn);
    },
    async ping() {
      await queue.getWaitingCount();
    },
    async stopListening() {
      await worker?.close();
    },
    async close() {
      await sending;
      await queue.close();
    },
  };
}
