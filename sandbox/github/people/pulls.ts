import { pullEvent } from "../events/threads.ts";
import { mergeTrees } from "../git/commits.ts";
import { HEADS } from "../git/store.ts";
import { markReady, reopen } from "../pulls.ts";
import { findPull, type Pull, type PullAction, pullsOf } from "../state.ts";
import { addLabel, addPull, closeThread, headRef, type NewPull, removeLabel, retitle } from "../threads.ts";
import type { WebhookEvent } from "../webhooks.ts";
import { type NewCommit, RepoFiles } from "./files.ts";

interface Actor {
  /** The repository's owner unless given. */
  readonly by?: string;
}

/** What people do to pull requests. */
export class RepoPulls extends RepoFiles {
  /** Oldest first. Each goes on changing with its pull request. */
  get pulls(): readonly Readonly<Pull>[] {
    return pullsOf(this.repo);
  }

  openPull(pull: NewPull): Readonly<Pull> {
    return addPull(this.repo, pull);
  }

  /** Returns the new head. Unless given, the author is the pull request's. With `from` it is a forced push. */
  pushToPull(number: number, commit: NewCommit): string {
    const pull = this.#stillOpen(number);
    if (pull.fork === "deleted") throw new Error(`The fork of ${this.fullName}#${number} is deleted.`);
    return this.push(headRef(pull), { ...commit, author: commit.author ?? pull.author });
  }

  hasConflict(number: number): boolean {
    const { base, head } = this.#stillOpen(number);
    return mergeTrees(this.repo.git, base.sha, head.sha) === undefined;
  }

  /** Returns the new commit's id, and throws on a conflict. A draft is marked ready first. */
  merge(number: number, { by = this.repo.owner, squash = false }: Actor & { squash?: boolean } = {}): string {
    const pull = this.#stillOpen(number);
    const { base, head, title, author } = pull;
    const tree = mergeTrees(this.repo.git, base.sha, head.sha);
    if (tree === undefined) throw new Error(`${this.fullName}#${number} conflicts with ${base.branch}.`);
    markReady(pull, by);
    // Closing first keeps `base.sha` where it was before the merge, as GitHub does.
    closeThread(pull, "merged", by);
    const commit = squash
      ? { tree, parents: [base.sha], message: `${title} (#${number})` }
      : { tree, parents: [base.sha, head.sha], message: `Merge pull request #${number} from ${head.branch}` };
    pull.mergeCommit = this.pushTree(HEADS + base.branch, commit, by, squash ? author : by);
    return pull.mergeCommit;
  }

  closePull(number: number, { by = this.repo.owner }: Actor = {}): void {
    closeThread(this.#stillOpen(number), "closed", by);
  }

  reopenPull(number: number, { by = this.repo.owner }: Actor = {}): void {
    const pull = this.pull(number);
    const obstacle = pull.state === "open" ? "It is open." : reopen(this.repo, pull, by);
    if (obstacle !== undefined) throw new Error(`${this.fullName}#${number} cannot be reopened. ${obstacle}`);
  }

  markReady(number: number, { by = this.repo.owner }: Actor = {}): void {
    markReady(this.#stillOpen(number), by);
  }

  retitle(number: number, title: string, { by = this.repo.owner }: Actor = {}): void {
    retitle(this.pull(number), title, by);
  }

  label(number: number, name: string, { by = this.repo.owner }: Actor = {}): void {
    addLabel(this.pull(number), name, by);
  }

  unlabel(number: number, name: string, { by = this.repo.owner }: Actor = {}): void {
    if (!removeLabel(this.pull(number), name, by))
      throw new Error(`${this.fullName}#${number} has no label "${name}".`);
  }

  /** Changes nothing. The sender is whoever last did `action`, the App included, or else the author. */
  pullEvent(number: number, action: PullAction): WebhookEvent {
    return pullEvent(this.repo, this.pull(number), action);
  }

  protected pull(number: number): Pull {
    const pull = findPull(this.repo, number);
    if (!pull) throw new Error(`${this.fullName} has no pull request #${number}.`);
    return pull;
  }

  #stillOpen(number: number): Pull {
    const pull = this.pull(number);
    if (pull.state !== "open") throw new Error(`${this.fullName}#${number} is not an open pull request.`);
    return pull;
  }
}
