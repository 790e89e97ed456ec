import { LRUCache } from "lru-cache";
import pLimit from "p-limit";
import { RateLimited } from "./failures.ts";

/** GitHub allows an installation 100 requests at once, and other processes need their share. */
const MAX_AT_ONCE = 32;

/** Once a request meets a rate limit, no other is sent until it ends: GitHub bans those who keep asking. */
export class Throttle {
  readonly #slot = pLimit(MAX_AT_ONCE);
  #heldUntil = 0;

  run<T>(send: () => Promise<T>): Promise<T> {
    return this.#slot(async () => {
      if (this.#heldUntil > Date.now()) throw new RateLimited(new Date(this.#heldUntil));
      try {
        return await send();
      } catch (error) {
        if (error instanceof RateLimited)
          this.#heldUntil = Math.max(this.#heldUntil, error.retryAt.getTime());
        throw error;
      }
    });
  }
}

const throttles = new LRUCache<string, Throttle>({ max: 10_000, memoMethod: () => new Throttle() });

/** GitHub counts by installation, so all its runs in this process share one throttle. */
export function throttleFor(baseUrl: string, installation: number): Throttle {
  return throttles.memo(`${baseUrl} ${installation}`);
}
