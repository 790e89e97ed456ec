import type { IncomingMessage, ServerResponse } from "node:http";
import type { Answer } from "./answer.ts";
import { api } from "./api.ts";
import { dashboard } from "./dashboard.ts";
import { health, metrics } from "./monitoring.ts";
import type { WebServices } from "./services.ts";

/** Resolves to whether it answered, as Probot's handlers do. */
type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<boolean>;

const HEADERS = {
  "content-type": "text/plain",
  "cache-control": "no-store",
  "content-security-policy":
    "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  // Under `no-referrer`, a browser posts our own forms with `Origin: null`, and they would be refused.
  "referrer-policy": "same-origin",
};

/** `/health` for anyone. `/metrics`, `/dashboard` and `/api` for whoever holds the admin token. */
export function webRoutes(services: WebServices): Handler {
  return async (request, response) => {
    const answer = await route(services, request);
    if (!answer) return false;
    response.writeHead(answer.status, { ...HEADERS, ...answer.headers }).end(answer.body);
    return true;
  };
}

async function route(services: WebServices, request: IncomingMessage): Promise<Answer | undefined> {
  const [, path = "", search] = /^([^?]*)(.*)$/s.exec(request.url ?? "") ?? [];
  if (path === services.webhookPath) return undefined;
  if (request.method === "GET" || request.method === "HEAD") {
    if (path === "/health") return health(services);
    if (path === "/metrics") return metrics(services, request);
  }

  const area = /^\/(api|dashboard)(?:\/|$)/.exec(path)?.[1];
  if (!area) return undefined;
  const { adminToken } = services;
  if (!adminToken) return { status: 404, body: "" };
  const visit = { request, path, query: new URLSearchParams(search), adminToken };
  return area === "api" ? api(visit, services) : dashboard(visit, services);
}
