import { LRUCache } from "lru-cache";
import { GitHubFailure } from "./github.ts";
import type { Fetch } from "./transport.ts";

type Renewal = Promise<string>;

const UNAUTHORISED = 401;
const REFUSED_AGAIN =
  "GitHub is failing: it refuses a token that it has just issued. Ask again in a few minutes.";

/**
 * New tokens, by the authorisation that they replace. Octokit goes on offering a refused token for up to
 * an hour, and to every run of the installation.
 */
const renewals = new LRUCache<string, Renewal>({ max: 10_000, ttl: 3_600_000 });

/**
 * Repeats a request with a new installation token when GitHub refuses the old one. That is safe for a
 * write too, since a refused request has done nothing.
 */
export function renewing(send: Fetch, newToken: () => Renewal): Fetch {
  return async (url, init) => {
    const headers = new Headers(init.headers);
    const offered = headers.get("authorization");
    // Octokit's own request for a token comes this way as well, with the App's JWT.
    if (!offered?.startsWith("token ")) return send(url, init);
    const sendWith = (token: string | undefined): Promise<Response> => {
      headers.set("authorization", token === undefined ? offered : `token ${token}`);
      return send(url, { ...init, headers });
    };

    const known = renewals.get(offered);
    const first = await sendWith(await known?.catch(() => undefined));
    if (first.status !== UNAUTHORISED) return first;
    const second = await sendWith(await renewalAfter(known, offered, newToken));
    if (second.status !== UNAUTHORISED) return second;
    // The App's key is evidently good, and a new token can take a moment to reach all of GitHub's servers.
    throw new GitHubFailure("unavailable", REFUSED_AGAIN);
  };
}

/** Requests that are refused together share one renewal. */
function renewalAfter(spent: Renewal | undefined, offered: string, newToken: () => Renewal): Renewal {
  const latest = renewals.get(offered);
  const renewal = latest && latest !== spent ? latest : newToken();
  renewals.set(offered, renewal);
  return renewal;
}
