import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import type { Queue } from "../queue/queue.ts";
import type { Store } from "../store/store.ts";
import { VERSION } from "../version.ts";
import { METRICS_TYPE, renderMetrics } from "./metrics.ts";

export interface WebServices {
  readonly store: Pick<Store, "ping" | "backlog" | "totals">;
  readonly queue: Pick<Queue, "ping">;
  readonly adminToken?: string;
}

/** Resolves to whether it answered, as Probot's handlers do. */
type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<boolean>;

interface Answer {
  readonly status: number;
  readonly body: string;
  readonly headers?: OutgoingHttpHeaders;
}

/** Shorter than the usual timeouts of health checks and scrapes, so that they hear what is down. */
const PATIENCE_MS = 3000;

/** `GET /health` for anyone, and `GET /metrics` for whoever holds the admin token. */
export function webRoutes(services: WebServices): Handler {
  return async (request, response) => {
    const answer = await route(services, request);
    if (!answer) return false;
    const headers = { "content-type": "text/plain", "cache-control": "no-store", ...answer.headers };
    response.writeHead(answer.status, headers).end(answer.body);
    return true;
  };
}

async function route(services: WebServices, request: IncomingMessage): Promise<Answer | undefined> {
  if (request.method !== "GET" && request.method !== "HEAD") return undefined;
  const path = request.url?.split("?", 1)[0];
  if (path === "/health") return health(services);
  if (path === "/metrics") return metrics(services, request.headers.authorization);
  return undefined;
}

async function health(services: WebServices): Promise<Answer> {
  const [store, queue] = await Promise.all([stateOf(services.store), stateOf(services.queue)]);
  return {
    status: store === "ok" && queue === "ok" ? 200 : 503,
    body: JSON.stringify({ store, queue, version: VERSION }),
    headers: { "content-type": "application/json" },
  };
}

/** The error is dropped, because a driver's message can hold an address or a user name. */
function stateOf(part: { ping(): Promise<void> }): Promise<"ok" | "down"> {
  return inTime(() => part.ping()).then(
    () => "ok",
    () => "down",
  );
}

async function metrics({ store, adminToken }: WebServices, authorization = ""): Promise<Answer> {
  if (!adminToken) return { status: 404, body: "" };
  const given = /^Bearer +(.+)$/i.exec(authorization)?.[1] ?? "";
  // Digests have one length, so the time taken gives away neither the token nor its length.
  if (!timingSafeEqual(digest(given), digest(adminToken))) {
    const body = "Send DOCNERD_ADMIN_TOKEN as a bearer token.\n";
    return { status: 401, body, headers: { "www-authenticate": "Bearer" } };
  }
  const figures = await inTime(() => Promise.all([store.backlog(), store.totals.all()])).catch(() => null);
  if (!figures) return { status: 503, body: "The store does not answer.\n" };
  return { status: 200, body: await renderMetrics(...figures), headers: { "content-type": METRICS_TYPE } };
}

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}

async function inTime<Result>(ask: () => Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(reject, PATIENCE_MS, new Error("No answer in time."));
  });
  try {
    return await Promise.race([ask(), late]);
  } finally {
    clearTimeout(timer);
  }
}
