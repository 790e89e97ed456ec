import { type CheckRun, conclude, type Conclusion, newRun, type Run, type Status } from "../checks.ts";
import { checkRunEvent, checkSuiteEvent, workflowEvent } from "../events/checks.ts";
import { commitAt, timestamp } from "../git/commits.ts";
import { APP, type App } from "../state.ts";
import type { WebhookEvent } from "../webhooks.ts";
import { RepoTalk } from "./talk.ts";

const ACTIONS: App = {
  id: 15368,
  slug: "github-actions",
  name: "GitHub Actions",
  login: "github-actions[bot]",
};

interface Progress {
  readonly name: string;
  /** Without one it is still running. */
  readonly conclusion?: Conclusion;
}

/** What CI reports, and what people do on the Checks tab. */
export class RepoChecks extends RepoTalk {
  /** The App's own, oldest first, on one commit or on all. */
  checkRuns(revision?: string): readonly Readonly<CheckRun>[] {
    const commit = revision === undefined ? undefined : this.#commit(revision);
    return this.repo.checkRuns.filter((run) => run.app === APP && run.commit === (commit ?? run.commit));
  }

  /** Reports on a workflow's job. Once it has ended, the same name starts another attempt. */
  setCheck(revision: string, { name, conclusion }: Progress): WebhookEvent {
    const fresh = {
      ...newRun(this.repo, this.#commit(revision), name),
      app: ACTIONS,
      annotations: [],
      actions: [],
    };
    const run = advance<CheckRun>(this.repo.checkRuns, fresh, ({ app }) => app === ACTIONS, conclusion);
    return checkRunEvent(this.repo, run, conclusion ? "completed" : "created", ACTIONS.login);
  }

  /** Reports on a workflow, but not its jobs. Once it has ended, the same name starts another run. */
  setWorkflow(revision: string, { name, conclusion, ...given }: Progress & { path?: string }): WebhookEvent {
    const path = given.path ?? `.github/workflows/${name.toLowerCase().replace(/\W+/g, "-")}.yml`;
    const fresh = { ...newRun(this.repo, this.#commit(revision), name), path };
    const run = advance(this.repo.workflowRuns, fresh, (other) => other.path === path, conclusion);
    return workflowEvent(this.repo, run, ACTIONS.login);
  }

  setStatus(revision: string, { context, state }: Pick<Status, "context" | "state">): void {
    const { statuses, world } = this.repo;
    statuses.push({
      id: world.nextId(),
      commit: this.#commit(revision),
      context,
      state,
      createdAt: timestamp(),
    });
  }

  clickButton(run: CheckRun, identifier: string, sender: string): WebhookEvent {
    if (!run.actions.some((button) => button.identifier === identifier)) {
      throw new Error(`The check run "${run.name}" has no button "${identifier}".`);
    }
    return checkRunEvent(this.repo, run, "requested_action", sender, { requested_action: { identifier } });
  }

  rerun(run: CheckRun, sender: string): WebhookEvent {
    return checkRunEvent(this.repo, run, "rerequested", sender);
  }

  /** "Re-run all checks", on the App's suite. */
  rerunSuite(revision: string, sender: string): WebhookEvent {
    const run = this.checkRuns(revision).at(-1);
    if (!run) throw new Error(`The App has no check run on ${revision}.`);
    return checkSuiteEvent(this.repo, run, sender);
  }

  #commit(revision: string): string {
    return commitAt(this.repo.git, revision).id;
  }
}

/** Carries on the unfinished run of the same thing, or else adds `fresh`. */
function advance<T extends Run>(
  runs: T[],
  fresh: T,
  isAlike: (run: T) => boolean,
  conclusion?: Conclusion,
): T {
  const isUnfinished = ({ commit, name, status }: T): boolean =>
    commit === fresh.commit && name === fresh.name && status !== "completed";
  const run = runs.filter(isAlike).find(isUnfinished) ?? fresh;
  if (run === fresh) runs.push(run);
  if (conclusion) conclude(run, conclusion);
  return run;
}
