import type { EmitterWebhookEvent, EmitterWebhookEventName, Webhooks } from "@octokit/webhooks";
import type { Logger } from "pino";
import { inTime } from "../in-time.ts";
import type { Queue } from "../queue/queue.ts";
import type { Store } from "../store/store.ts";
import { receiveChecks } from "./events/checks.ts";
import { receiveComments } from "./events/comments.ts";
import { receiveInstallations } from "./events/installations.ts";
import { receivePulls } from "./events/pulls.ts";

export type Events = Pick<Webhooks, "on">;

/** What turns GitHub's events into stored jobs. No handler calls GitHub or the model. */
export interface Intake {
  /** GitHub gets its answer once what the handler returns has settled. */
  readonly on: <Name extends EmitterWebhookEventName>(
    names: Name[],
    handler: (event: EmitterWebhookEvent<Name>) => Promise<unknown> | undefined,
  ) => void;
  readonly queue: Queue;
  readonly store: Store;
}

/** After 9 s Probot answers 202 whatever has happened, and GitHub would count the event as delivered. */
const STORE_WITHIN_MS = 8000;

/** Returns the names that it listens for, such as `push` and `issue_comment.created`. */
export function receive(events: Events, queue: Queue, store: Store, log: Logger): ReadonlySet<string> {
  const heard = new Set<string>();
  const on: Intake["on"] = (names, handler) => {
    for (const name of names) heard.add(name);
    events.on(names, (event) => {
      const work = handler(event);
      return work && stored(work, log);
    });
  };
  for (const listen of [receiveComments, receivePulls, receiveChecks, receiveInstallations])
    listen({ on, queue, store });
  return heard;
}

/** A rejection makes Probot answer 500, with the error's message. GitHub then records a failed delivery. */
async function stored(work: Promise<unknown>, log: Logger): Promise<void> {
  try {
    await inTime(STORE_WITHIN_MS, () => work);
  } catch (error) {
    log.error({ err: error }, "An event could not be stored");
    throw new Error("The event could not be stored.", { cause: error });
  }
}
