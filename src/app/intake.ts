import type { Webhooks } from "@octokit/webhooks";
import type { Logger } from "pino";
import { mayBeCommand } from "../commands/parse.ts";
import { fullName } from "../github/github.ts";
import { requestIn } from "../jobs/comment-event.ts";
import type { Queue, Scope } from "../queue/queue.ts";
import type { Store } from "../store/store.ts";
import type { Task } from "./task.ts";

export type Events = Pick<Webhooks, "on">;

/** After 9 s Probot answers 202 whatever has happened, and GitHub would count the event as delivered. */
const STORE_WITHIN_MS = 8000;

/** Turns GitHub's events into stored jobs. No handler calls GitHub or the model. */
export function receive(events: Events, queue: Queue, store: Store, log: Logger): void {
  function add(id: string, installation: number, lane: string, task: Task): Promise<void> {
    return queue.add({ id, installation, repository: fullName(task.repo).toLowerCase(), lane, task });
  }

  function prepare(
    delivery: string,
    installation: number,
    repositories: readonly Named[] = [],
  ): Promise<unknown> {
    const jobs = repositories.map(({ full_name }) => {
      const [owner = "", name = ""] = full_name.split("/");
      // One lane, so that a large installation is read one repository at a time.
      return add(`prepare:${delivery}:${full_name}`, installation, `prepare:${installation}`, {
        kind: "prepare",
        repo: { owner, name },
      });
    });
    return Promise.all(jobs);
  }

  async function drop(scope: Scope): Promise<void> {
    await queue.cancel(scope);
    await store.forget(scope);
  }

  /** A rejection makes Probot answer 500, with the error's message. GitHub then records a failed delivery. */
  async function stored(work: Promise<unknown>): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const tooSlow = new Promise((_, reject) => {
      timer = setTimeout(reject, STORE_WITHIN_MS, new Error("The store did not answer in time."));
    });
    try {
      await Promise.race([work, tooSlow]);
    } catch (error) {
      log.error({ err: error }, "An event could not be stored");
      throw new Error("The event could not be stored.", { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }

  events.on("issue_comment.created", ({ payload }) => {
    const request = mayBeCommand(payload.comment.body) ? requestIn(payload) : undefined;
    if (!request || !payload.installation) return;
    const lane = `pull:${payload.repository.id}:${request.pull}`;
    return stored(
      add(`comment:${request.comment.id}`, payload.installation.id, lane, { kind: "comment", ...request }),
    );
  });
  events.on("installation.created", ({ id, payload }) =>
    stored(prepare(id, payload.installation.id, payload.repositories)),
  );
  events.on("installation_repositories.added", ({ id, payload }) =>
    stored(prepare(id, payload.installation.id, payload.repositories_added)),
  );
  events.on(["installation.deleted", "installation.suspend"], ({ payload }) =>
    stored(drop({ installation: payload.installation.id })),
  );
  events.on("installation_repositories.removed", ({ payload }) => {
    const names = payload.repositories_removed.map(({ full_name }) => full_name.toLowerCase());
    return stored(Promise.all(names.map((repository) => drop({ repository }))));
  });
}

interface Named {
  readonly full_name: string;
}
