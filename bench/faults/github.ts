import type { Exchange } from "../../sandbox/github/exchange.ts";
import type { Fault } from "../../sandbox/github/faults.ts";
import { type SandboxGitHub, startGitHub } from "../../sandbox/github/server.ts";
import { OWNER } from "../../sandbox/seed.ts";
import type { Dice } from "./dice.ts";

/** Counted as the App meets them. */
export interface GitHubCounts {
  serverErrors: number;
  droppedReplies: number;
  rateLimits: number;
  refusedTokens: number;
}

/** Writes fail more often, since only they can leave a duplicate. */
const FAULT_ODDS = { read: 40, write: 8 };
const TOKEN_EXPIRY_ODDS = 200;
/** One fault in so many. A limit stops the whole installation, so more of them would only be slow. */
const RATE_LIMIT_ODDS = 12;

/** A GitHub on which any request may spoil the next on its route. `onWrite` hears before the writer does. */
export async function flakyGitHub(
  dice: Dice,
  onWrite: () => void,
): Promise<{ github: SandboxGitHub; counts: GitHubCounts }> {
  const counts = { serverErrors: 0, droppedReplies: 0, rateLimits: 0, refusedTokens: 0 };
  const github = await startGitHub({
    observe(exchange) {
      const { method, route } = exchange;
      const met = faultIn(exchange);
      if (met) counts[met] += 1;
      if (route === undefined) return;
      const isWrite = method !== "GET" && route.startsWith("/repos/");
      if (isWrite) onWrite();
      if (dice.oneIn(FAULT_ODDS[isWrite ? "write" : "read"]))
        github.fail({
          route: `${method} ${route}`,
          ...(dice.oneIn(RATE_LIMIT_ODDS) ? limit(dice) : outage(dice)),
        });
      if (dice.oneIn(TOKEN_EXPIRY_ODDS)) github.expireTokens(OWNER);
    },
  });
  return { github, counts };
}

function outage(dice: Dice): Partial<Fault> {
  return {
    status: dice.pick([500, 502, 503, "drop", "drop"]),
    when: dice.pick(["before", "after", "after"]),
  };
}

function limit(dice: Dice): Partial<Fault> {
  const reset = `${Math.ceil(Date.now() / 1000)}`;
  return dice.pick<Partial<Fault>>([
    { status: 403, message: "You have exceeded a secondary rate limit.", headers: { "retry-after": "1" } },
    { status: 429, headers: { "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset } },
  ]);
}

function faultIn({ status, injected }: Exchange): keyof GitHubCounts | undefined {
  if (!injected) return status === 401 ? "refusedTokens" : undefined;
  if (status === 0) return "droppedReplies";
  return status >= 500 ? "serverErrors" : "rateLimits";
}
