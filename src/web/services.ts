import type { Logger } from "pino";
import type { Controls } from "../jobs/control.ts";
import type { Queue } from "../queue/queue.ts";
import type { Store } from "../store/store.ts";
import { Refusal } from "./answer.ts";
import { inTime } from "../in-time.ts";

export interface WebServices {
  readonly store: Pick<Store, "ping" | "backlog" | "totals" | "history" | "audit">;
  readonly queue: Pick<Queue, "ping"> & Controls["queue"];
  readonly log: Pick<Logger, "warn">;
  /** It is GitHub's, though it may lie under `/api`. */
  readonly webhookPath: string;
  readonly isDryRun: boolean;
  readonly adminToken?: string;
}

const PATIENCE_MS = 15_000;

/** The cause goes only to the log, because a driver's message can hold an address or a user name. */
export function fromStore<Result>({ log }: WebServices, ask: () => Promise<Result>): Promise<Result> {
  return inTime(PATIENCE_MS, ask).catch((error: unknown) => {
    log.warn({ err: error }, "The dashboard could not use the store");
    throw new Refusal(503, "The store does not answer. Try again in a moment: the log has the cause.");
  });
}
