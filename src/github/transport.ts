import { LRUCache } from "lru-cache";
import { rateLimitIn } from "./failures.ts";
import type { Throttle } from "./throttle.ts";

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

interface Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly body: string;
}

const TIMEOUT_MS = 60_000;

/**
 * A 304 costs none of the rate limit. All connections share these answers, which is safe because one is
 * only reused after GitHub has checked the asker's own credentials and confirmed it.
 */
const answers = new LRUCache<string, Answer>({
  // Most answers are about one pull request, and are never asked for again. Those that recur stay.
  max: 500,
  maxSize: 16 * 1024 * 1024,
  sizeCalculation: ({ body }, url) => body.length + url.length + 1024,
});

/** The `fetch` beneath Octokit: conditional, abortable, and never silent about a broken body. */
export function transport(send: Fetch, throttle: Throttle, signal: AbortSignal | undefined): Fetch {
  return async (url, init) => {
    // Blobs have a cache of their own.
    const isCacheable = init.method === "GET" && !url.includes("/git/blobs/");
    const known = isCacheable ? answers.get(url) : undefined;
    const headers = new Headers(init.headers);
    const etag = known?.headers.get("etag");
    if (etag) headers.set("if-none-match", etag);

    const answer = await throttle.run(async () => {
      const received = await exchange(send, url, { ...init, headers }, signal);
      // Thrown here, a limit is hidden from a host's throttling, which would sleep for up to an hour.
      const limit = rateLimitIn(received.status, received.headers, received.body);
      if (limit) throw limit;
      return received;
    });
    if (known && answer.status === 304) return toResponse(revalidated(known, answer));
    if (isCacheable && answer.status === 200 && answer.headers.has("etag")) answers.set(url, answer);
    return toResponse(answer);
  };
}

/** Reads the body too, since Octokit takes one that breaks off for an empty success. */
async function exchange(send: Fetch, url: string, init: RequestInit, signal?: AbortSignal): Promise<Answer> {
  const slow = new AbortController();
  const timer = setTimeout(() => {
    slow.abort(new Error("no answer in time"));
  }, TIMEOUT_MS);
  try {
    const response = await send(url, {
      ...init,
      signal: AbortSignal.any([slow.signal, signal ?? slow.signal]),
    });
    return { status: response.status, headers: response.headers, body: await response.text() };
  } finally {
    clearTimeout(timer);
  }
}

/** A full page can be unchanged and yet have gained a successor, so the fresh links count. */
function revalidated(known: Answer, fresh: Answer): Answer {
  const headers = new Headers(known.headers);
  const link = fresh.headers.get("link");
  if (link) headers.set("link", link);
  return { ...known, headers };
}

function toResponse({ status, headers, body }: Answer): Response {
  return new Response(body === "" ? null : body, { status, headers });
}
