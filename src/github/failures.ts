import { z } from "zod";
import { messageOf } from "../failure.ts";
import { retryAfterMs } from "../backoff.ts";
import { GitHubFailure, type GitHubFailureKind } from "./github.ts";

/** What a request is for. A failure's message is built from it. */
export interface Purpose {
  /** Completes "I could not …". */
  readonly to: string;
  readonly needs?: Permission | readonly Permission[];
}

type Permission = `${Subject}: ${"read" | "write"}`;
type Subject = "Metadata" | "Contents" | "Pull requests" | "Checks" | "Actions" | "Commit statuses";

export class RateLimited extends GitHubFailure {
  constructor(readonly retryAt: Date) {
    super("rate-limited", `GitHub's rate limit is used up. Ask again after ${retryAt.toUTCString()}.`);
  }
}

/** GitHub understood the request and said no. */
class Refusal extends GitHubFailure {
  constructor(
    readonly status: number,
    kind: GitHubFailureKind,
    message: string,
  ) {
    super(kind, message);
  }
}

export function isRefusal(error: unknown, ...statuses: number[]): boolean {
  return error instanceof Refusal && (statuses.length === 0 || statuses.includes(error.status));
}

/** For `catch`: turns these refusals into undefined, and lets everything else through. */
export function absentOn(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (!isRefusal(error, ...statuses)) throw error;
    return undefined;
  };
}

const DEFAULT_WAIT_MS = 60_000;
/** The reset time is rounded to a second. */
const RESET_MARGIN_MS = 1000;
const MAX_DETAIL_LENGTH = 300;

/** Recognises the primary, secondary and GraphQL rate limits. The last comes with status 200. */
export function rateLimitIn(status: number, headers: Headers, body: string): RateLimited | undefined {
  const toldMs = retryAfterMs(headers.get("retry-after"));
  const isSpent = headers.get("x-ratelimit-remaining") === "0";
  const isLimited =
    status === 429 ||
    (status === 403 && (isSpent || toldMs !== undefined || /rate limit/i.test(body))) ||
    (status === 200 && /"type":\s*"RATE_LIMIT(ED)?"/.test(body));
  if (!isLimited) return undefined;
  const reset = Number(headers.get("x-ratelimit-reset"));
  if (toldMs === undefined && isSpent && reset)
    return new RateLimited(new Date(reset * 1000 + RESET_MARGIN_MS));
  return new RateLimited(new Date(Date.now() + (toldMs ?? DEFAULT_WAIT_MS)));
}

const reasons = z.array(z.union([z.string(), z.object({ message: z.string().optional() })]));
const restError = z.object({
  status: z.number(),
  response: z
    .object({
      headers: z.record(z.string(), z.coerce.string()),
      data: z.object({ message: z.string().optional(), errors: reasons.optional() }).catch({}),
    })
    .optional(),
});
const graphqlError = z.object({
  errors: z.array(z.object({ type: z.string().optional(), message: z.string() })),
});

/**
 * Explains an error of Octokit's; any other is a bug, and is thrown on. The original is not kept as the
 * cause, since it holds the whole request and would carry it into the logs.
 */
export function toFailure(error: unknown, purpose: Purpose): GitHubFailure {
  if (error instanceof Error && error.cause instanceof GitHubFailure) return error.cause;
  const graphql = graphqlError.safeParse(error).data?.errors[0];
  if (graphql) return explain(statusFor(graphql), graphql.message, purpose);
  const rest = restError.safeParse(error).data;
  if (!rest) throw error;
  if (!rest.response) return unavailable(purpose, messageOf(error));
  const { message, errors = [] } = rest.response.data;
  const causes = errors.map((reason) => (typeof reason === "string" ? reason : reason.message));
  const detail = [rest.status, message, ...causes].filter(Boolean).join(": ");
  return (
    rateLimitIn(rest.status, new Headers(rest.response.headers), detail) ??
    explain(rest.status, detail.slice(0, MAX_DETAIL_LENGTH), purpose)
  );
}

/** GraphQL answers 200 whatever went wrong. This is the status that REST would have given. */
function statusFor({ type, message }: { type?: string; message: string }): number {
  if (type === "FORBIDDEN") return 403;
  if (type === "NOT_FOUND") return 404;
  return /something went wrong|timeout|timed out/i.test(message) ? 502 : 422;
}

function unavailable({ to }: Purpose, detail: string): GitHubFailure {
  const message = `GitHub is failing: I could not ${to} (${detail}). Ask again in a few minutes.`;
  return new GitHubFailure("unavailable", message);
}

function explain(status: number, detail: string, purpose: Purpose): GitHubFailure {
  if (status >= 500 || status === 408) return unavailable(purpose, detail);
  const what = `I could not ${purpose.to} (${detail}).`;
  if (status === 404 || status === 410) {
    return new Refusal(status, "not-found", `${what} Check that it exists and that I have access to it.`);
  }
  if (status !== 401 && status !== 403) return new Refusal(status, "rejected", what);
  const needs = [purpose.needs ?? []].flat().map((name) => `the "${name}" permission`);
  const repair =
    status === 403 && needs.length > 0
      ? `Check that the App or token has ${needs.join(" and ")} there.`
      : "The operator should check the App's id and private key, or the token.";
  return new Refusal(status, "forbidden", `${what} ${repair}`);
}
