import type { IncomingMessage } from "node:http";
import { VERSION } from "../version.ts";
import { bearsToken } from "./access/token.ts";
import { json, type Answer } from "./answer.ts";
import { inTime } from "../in-time.ts";
import { CHALLENGE } from "./access/admit.ts";
import { METRICS_TYPE, renderMetrics } from "./metrics.ts";
import type { WebServices } from "./services.ts";

/** Shorter than the usual timeouts of health checks and scrapes, so that they hear what is down. */
const PATIENCE_MS = 3000;

export async function health(services: WebServices): Promise<Answer> {
  const [store, queue] = await Promise.all([stateOf(services.store), stateOf(services.queue)]);
  return json(store === "ok" && queue === "ok" ? 200 : 503, { store, queue, version: VERSION });
}

/** The error is dropped, because a driver's message can hold an address or a user name. */
function stateOf(part: { ping(): Promise<void> }): Promise<"ok" | "down"> {
  return inTime(PATIENCE_MS, () => part.ping()).then(
    () => "ok",
    () => "down",
  );
}

export async function metrics({ store, adminToken }: WebServices, request: IncomingMessage): Promise<Answer> {
  if (!adminToken) return { status: 404, body: "" };
  if (!bearsToken(request, adminToken)) {
    const body = "Send DOCNERD_ADMIN_TOKEN as a bearer token.\n";
    return { status: 401, body, headers: CHALLENGE };
  }
  const figures = await inTime(PATIENCE_MS, () => Promise.all([store.backlog(), store.totals.all()])).catch(
    () => null,
  );
  if (!figures) return { status: 503, body: "The store does not answer.\n" };
  return { status: 200, body: await renderMetrics(...figures), headers: { "content-type": METRICS_TYPE } };
}
