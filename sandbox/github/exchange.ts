import { createHash } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { identify } from "./access.ts";
import { faultReply, type Faults } from "./faults.ts";
import { found, Refusal, type Reply } from "./route.ts";
import { matchRoute, runRoute, withoutPrefix } from "./router.ts";
import type { World } from "./state.ts";

export interface LoggedRequest {
  readonly method: string;
  /** The OpenAPI path template, or undefined when no route matched. */
  readonly route: string | undefined;
  /** Still encoded, and without `/api/v3` or the query. */
  readonly path: string;
  /** 0 when the connection was dropped. */
  readonly status: number;
}

export interface Exchange extends LoggedRequest {
  readonly query: Readonly<Record<string, string>>;
  readonly requestBody: unknown;
  readonly replyBody: unknown;
  /** Whether the answer came from `fail`. */
  readonly injected: boolean;
}

/** Answers one request. `record` hears of it before the client does. */
export async function serve(
  { world, faults, record }: { world: World; faults: Faults; record: (exchange: Exchange) => void },
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { method = "GET", headers } = request;
  const url = new URL(world.url + (request.url ?? "/"));
  const path = withoutPrefix(url.pathname);
  const match = matchRoute(method, path);
  const source = await text(request);
  const body = parseJson(source);

  const answer = async (): Promise<Reply> => {
    const caller = identify(world, headers.authorization);
    const { route, param } = found(match);
    if (source !== "" && body === undefined) throw new Refusal(400, "Problems parsing JSON");
    const reply = await runRoute(route, { world, caller, url, param, body, accept: headers.accept ?? "" });
    return method === "GET" ? withEtag(reply, headers["if-none-match"]) : reply;
  };
  const fault = match && faults.take(match.route);
  const honest = !fault || fault.when === "after" ? await answer().catch(errorReply) : undefined;
  const reply = fault ? faultReply(fault) : honest;

  record({
    method,
    route: match?.template,
    path,
    status: reply?.status ?? 0,
    query: Object.fromEntries(url.searchParams),
    requestBody: body,
    replyBody: reply?.body,
    injected: fault !== undefined,
  });
  if (!reply) {
    response.destroy();
    return;
  }
  const type = Buffer.isBuffer(reply.body) ? "application/vnd.github.raw" : "application/json; charset=utf-8";
  response.writeHead(reply.status, { "content-type": type, ...reply.headers }).end(encode(reply));
}

function parseJson(source: string): unknown {
  try {
    return JSON.parse(source);
  } catch {
    return undefined;
  }
}

function errorReply(error: unknown): Reply {
  return (error instanceof Refusal ? error : new Refusal(500, `The sandbox failed: ${String(error)}`)).reply;
}

function encode({ body, text }: Reply): Buffer | string {
  if (text !== undefined) return text;
  if (body === undefined) return "";
  return Buffer.isBuffer(body) ? body : JSON.stringify(body);
}

function withEtag(reply: Reply, known: string | undefined): Reply {
  const etag = `W/"${createHash("sha1").update(encode(reply)).digest("hex")}"`;
  if (known === etag) return { status: 304, body: undefined, headers: { etag } };
  return { ...reply, headers: { ...reply.headers, etag } };
}
