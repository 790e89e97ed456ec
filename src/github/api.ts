import type { Octokit } from "@octokit/rest";
import type { Logger } from "pino";
import { backoffMs, pause } from "../backoff.ts";
import { RateLimited, toFailure, type Purpose } from "./failures.ts";
import type { GitHubFailure } from "./github.ts";
import { renewing } from "./renewal.ts";
import { Throttle, throttleFor } from "./throttle.ts";
import { transport, type Fetch } from "./transport.ts";
import { reportingWrites, type Write } from "./writes.ts";

/** What Probot's Octokit and `@octokit/rest` have in common. */
export type Client = Pick<Octokit, "request" | "graphql">;

export interface ApiOptions {
  /** Ends every request and wait by throwing its reason. */
  readonly signal?: AbortSignal;
  readonly log?: Pick<Logger, "warn">;
  /** The wait before the first retry. It doubles with each. */
  readonly retryDelayMs?: number;
  /** Hears of each write after it was sent. It must not reject. */
  readonly onWrite?: (write: Write) => Promise<void>;
}

/** The installation that a client acts as. */
interface Installation {
  readonly id: number;
  readonly newToken: () => Promise<string>;
}

type Send<T> = (request: Client["request"]) => Promise<T>;

interface Page<T> {
  readonly data: readonly T[];
  readonly headers: { readonly link?: string };
}

const MAX_RETRIES = 3;
/** Long enough for a secondary limit. A longer wait is for the caller to schedule. */
const MAX_WAIT_MS = 65_000;
const PAGE_SIZE = 100;

/** Every request goes through here, and fails only as a `GitHubFailure`. */
export class Api {
  readonly #request: Client["request"];
  readonly #graphql: Client["graphql"];

  constructor(
    client: Client,
    private readonly options: ApiOptions,
    installation?: Installation,
  ) {
    const defaults = client.request.endpoint.DEFAULTS;
    const hostFetch: unknown = defaults.request?.fetch;
    const send: Fetch = (url, init) => (isFetch(hostFetch) ? hostFetch : fetch)(url, init);
    const throttle = installation ? throttleFor(defaults.baseUrl, installation.id) : new Throttle();
    const plain = transport(send, throttle, options.signal);
    const renewed = installation ? renewing(plain, installation.newToken) : plain;
    // `retries` stops a host's retry plugin, which would repeat writes.
    const request = {
      fetch: options.onWrite ? reportingWrites(renewed, options.onWrite) : renewed,
      retries: 0,
    };
    this.#request = client.request.defaults({ request });
    this.#graphql = client.graphql.defaults({ request });
  }

  /** For reads, and for writes that do no harm when they happen twice. */
  call<T>(purpose: Purpose, send: Send<T>): Promise<T> {
    return this.#retrying(purpose, () => send(this.#request));
  }

  /** For a write that must not happen twice. When its answer is lost, `lookUp` tells whether it did. */
  writeOnce<T>(purpose: Purpose, send: Send<T>, lookUp: () => Promise<T | undefined>): Promise<T> {
    return this.#retrying(purpose, () => send(this.#request), lookUp);
  }

  query(purpose: Purpose, query: string, variables: Record<string, string>): Promise<unknown> {
    return this.#retrying(purpose, () => this.#graphql(query, variables));
  }

  async allPages<T>(
    purpose: Purpose,
    send: (request: Client["request"], page: { page: number; per_page: number }) => Promise<Page<T>>,
  ): Promise<T[]> {
    const items: T[] = [];
    for (let page = 1; ; page++) {
      const { data, headers } = await this.call(purpose, (request) =>
        send(request, { page, per_page: PAGE_SIZE }),
      );
      items.push(...data);
      if (!headers.link?.includes('rel="next"')) return items;
    }
  }

  async #retrying<T>(
    purpose: Purpose,
    send: () => Promise<T>,
    lookUp?: () => Promise<T | undefined>,
  ): Promise<T> {
    const { signal, log } = this.options;
    for (let retries = 0; ; retries++) {
      let failure: GitHubFailure;
      try {
        signal?.throwIfAborted();
        return await send();
      } catch (error) {
        signal?.throwIfAborted();
        failure = toFailure(error, purpose);
      }
      const waitMs = this.#waitAfter(failure, retries);
      if (waitMs === undefined) throw failure;
      const willRetry = retries < MAX_RETRIES;
      if (willRetry) {
        log?.warn({ reason: failure.message, waitMs }, "Retrying a GitHub request");
        await pause(waitMs, signal);
      }
      const done = failure.kind === "unavailable" ? await lookUp?.() : undefined;
      if (done !== undefined) return done;
      if (!willRetry) throw failure;
    }
  }

  /** Undefined when waiting will not help. */
  #waitAfter(failure: GitHubFailure, retries: number): number | undefined {
    const backoff = backoffMs(this.options.retryDelayMs ?? 1000, retries);
    if (!(failure instanceof RateLimited)) return failure.kind === "unavailable" ? backoff : undefined;
    const waitMs = Math.max(failure.retryAt.getTime() - Date.now(), 0);
    return waitMs > MAX_WAIT_MS ? undefined : waitMs + backoff;
  }
}

function isFetch(value: unknown): value is Fetch {
  return typeof value === "function";
}
