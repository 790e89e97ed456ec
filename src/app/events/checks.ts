import { repoNamed } from "../../github/github.ts";
import { schedule } from "../../jobs/task.ts";
import { BUTTON_ID, CHECK_NAME, pullOfCheck } from "../../jobs/watch/check-key.ts";
import type { Intake } from "../intake.ts";
import { keyOf, type EventRepository } from "./repository.ts";

interface Delivery {
  readonly id: string;
  readonly payload: {
    readonly installation?: { readonly id: number };
    readonly repository: EventRepository;
  };
}

export function receiveChecks({ on, queue, store }: Intake): void {
  async function check({ id, payload }: Delivery, pull: number | undefined, isRerun = false): Promise<void> {
    if (!payload.installation || pull === undefined) return;
    const task = { kind: "check", repo: repoNamed(payload.repository.full_name), pull, isRerun } as const;
    await schedule({ queue, installation: payload.installation.id }, `check:${id}:${pull}`, task);
  }

  /** Only a repository that watches has heads on record, so another's CI makes no job. */
  async function checkAt(event: Delivery, commit: string, isRerun = false): Promise<void> {
    const pulls = await store.records.heads.pullsAt(keyOf(event.payload.repository), commit);
    const concerned = pulls.filter(({ awaitsCi }) => isRerun || awaitsCi);
    await Promise.all(concerned.map(({ pull }) => check(event, pull, isRerun)));
  }

  on(
    [
      "pull_request.opened",
      "pull_request.reopened",
      "pull_request.synchronize",
      "pull_request.edited",
      "pull_request.labeled",
      "pull_request.unlabeled",
      "pull_request.ready_for_review",
    ],
    (event) => check(event, event.payload.pull_request.number),
  );
  on(["workflow_run.completed"], (event) => checkAt(event, event.payload.workflow_run.head_sha));
  on(["check_run.completed"], (event) => {
    const { name, head_sha } = event.payload.check_run;
    return name === CHECK_NAME ? undefined : checkAt(event, head_sha);
  });
  on(["check_suite.rerequested"], (event) => checkAt(event, event.payload.check_suite.head_sha, true));
  on(["check_run.rerequested"], (event) =>
    check(event, pullOfCheck(event.payload.check_run.external_id), true),
  );

  on(["check_run.requested_action"], ({ id, payload }) => {
    const { installation, repository, sender, check_run, requested_action } = payload;
    const pull = pullOfCheck(check_run.external_id);
    if (!installation || pull === undefined || requested_action?.identifier !== BUTTON_ID) return undefined;
    const task = {
      kind: "run",
      cause: "button",
      repo: repoNamed(repository.full_name),
      pull,
      asker: sender.login,
    } as const;
    return schedule({ queue, installation: installation.id }, `button:${id}`, task);
  });
}
