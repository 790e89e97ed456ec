import { LRUCache } from "lru-cache";

const REMEMBERED_REQUESTS = 10_000;

/** Runs accepted requests in the background: each only once, and those of one pull request in order. */
export class Inbox {
  private readonly seen = new LRUCache<string, true>({ max: REMEMBERED_REQUESTS });
  private readonly lanes = new Map<string, Promise<void>>();

  /** `work` must not reject. */
  accept(id: string, lane: string, work: () => Promise<void>): void {
    if (this.seen.has(id)) return;
    this.seen.set(id, true);
    const done = (this.lanes.get(lane) ?? Promise.resolve()).then(work).finally(() => {
      if (this.lanes.get(lane) === done) this.lanes.delete(lane);
    });
    this.lanes.set(lane, done);
  }

  /** Lets a redelivery try again, for a request that got no answer. */
  forget(id: string): void {
    this.seen.delete(id);
  }

  async idle(): Promise<void> {
    while (this.lanes.size > 0) await Promise.all(this.lanes.values());
  }
}
