import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { messageOf } from "../../src/failure.ts";
import { NO_USAGE } from "../../src/model/stream.ts";
import type { Turn, Usage } from "../../src/pipeline/model.ts";
import { MODELS, type ModelTraits } from "./models.ts";
import { PromptCache } from "./prompt-cache.ts";
import { finishStream, fitted, outputTokens, startStream, wholeMessage, type TextReply } from "./reply.ts";
import {
  blocksOf,
  errorBody,
  messagesRequest,
  promptTokens,
  requestFault,
  type ErrorReply,
  type MessagesRequest,
} from "./request.ts";

export interface ScriptedRequest {
  readonly model: string;
  readonly system: string[];
  readonly turns: Turn[];
}

export type ScriptedReply = string | TextReply | ErrorReply;

export interface MessagesOptions {
  /** What it throws becomes a 400, so that a broken script fails at once and shows its message. */
  readonly respond: (request: ScriptedRequest) => ScriptedReply | Promise<ScriptedReply>;
  /** How long a reply takes. It begins after a tenth of this. */
  readonly delayMs?: number;
  /** The context window of every model, in tokens of four characters. */
  readonly windowTokens?: number;
  /** Models to serve besides the known ones. */
  readonly models?: Readonly<Record<string, ModelTraits>>;
}

/** Listed on arrival and completed as it is answered. Times are milliseconds since the epoch. */
export interface MessagesCall extends ScriptedRequest {
  readonly inputChars: number;
  readonly startedAt: number;
  outputChars: number;
  usage: Usage;
  status: number;
  endedAt: number;
}

export interface SandboxMessages {
  readonly url: string;
  readonly env: { readonly ANTHROPIC_API_KEY: string; readonly ANTHROPIC_BASE_URL: string };
  /** Every call with a well-formed body, refused ones included. */
  readonly calls: MessagesCall[];
  close(): Promise<void>;
}

interface Endpoint extends MessagesOptions {
  readonly calls: MessagesCall[];
  readonly cache: PromptCache;
  readonly closing: AbortSignal;
}

const API_KEY = "sandbox-anthropic-key";
const API_VERSIONS = ["2023-06-01", "2026-10-21"];

/** A scripted Messages API on loopback, which refuses what the real one refuses. */
export async function startMessages(options: MessagesOptions): Promise<SandboxMessages> {
  const closing = new AbortController();
  const endpoint: Endpoint = { ...options, calls: [], cache: new PromptCache(), closing: closing.signal };
  const server = createServer((request, response) => {
    serve(endpoint, request, response).catch(() => response.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = server.address();
  if (typeof address !== "object" || !address) throw new Error("The Messages sandbox has no port.");
  const url = `http://127.0.0.1:${address.port}`;
  return {
    url,
    env: { ANTHROPIC_API_KEY: API_KEY, ANTHROPIC_BASE_URL: url },
    calls: endpoint.calls,
    async close() {
      closing.abort();
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

async function serve(endpoint: Endpoint, incoming: IncomingMessage, response: ServerResponse): Promise<void> {
  const lookup = incoming.method === "GET" && /^\/v1\/models(?:\/([^/?]+))?(?:\?|$)/.exec(incoming.url ?? "");
  if (lookup) {
    const refusal = headerFault(incoming) ?? describeModels(endpoint, lookup[1], response);
    if (refusal) refuse(response, refusal);
    return;
  }
  const { data: request, error } = messagesRequest.safeParse(await json(incoming).catch(() => undefined));
  if (!request) {
    const message = error.issues.map((issue) => `${issue.path.join(".")}: ${issue.message}`).join("; ");
    refuse(response, envelopeFault(incoming) ?? { status: 400, message });
    return;
  }
  const call = newCall(request);
  endpoint.calls.push(call);
  const refusal = envelopeFault(incoming) ?? (await answer(endpoint, request, call, response));
  if (refusal) refuse(response, refusal);
  call.status = response.statusCode;
  call.endedAt = Date.now();
}

/** Sends one model or the list of all, or returns the error to send instead. */
function describeModels(
  endpoint: Endpoint,
  id: string | undefined,
  response: ServerResponse,
): ErrorReply | undefined {
  const ids = Object.keys({ ...MODELS, ...endpoint.models });
  if (id !== undefined && !ids.includes(id)) return { status: 404, message: `model: ${id}` };
  // As in the real list, a dated model stands for its alias.
  const listed = ids.filter((alias) => !ids.some((other) => other.startsWith(`${alias}-20`)));
  const data = listed.map((each) => ({ type: "model", id: each }));
  sendJson(response, 200, id === undefined ? { data, has_more: false } : { type: "model", id });
  return undefined;
}

/** Sends the scripted answer, or returns the error to send instead. */
async function answer(
  endpoint: Endpoint,
  request: MessagesRequest,
  call: MessagesCall,
  response: ServerResponse,
): Promise<ErrorReply | undefined> {
  const { model, max_tokens: maxTokens } = request;
  const known = new Map(Object.entries({ ...MODELS, ...endpoint.models })).get(model);
  if (!known) return { status: 404, message: `model: ${model}` };
  const traits = { ...known, window: endpoint.windowTokens ?? known.window };
  const fault = requestFault(request, traits);
  if (fault) return { status: 400, message: fault };

  const cached = endpoint.cache.use(request, traits.minCached);
  const scripted = await runScript(endpoint, call);
  if ("status" in scripted) return scripted;
  const tokens = promptTokens(request);
  const reply = fitted(scripted, maxTokens, traits.window - tokens);
  call.outputChars = reply.text.length;
  call.usage = {
    input: tokens - cached.read - cached.written,
    output: Math.min(outputTokens(reply.text), maxTokens),
    cacheRead: cached.read,
    cacheWrite: cached.written,
  };

  const whole = { ...reply, model, usage: call.usage };
  await spend(endpoint, 0.1);
  cached.publish();
  if (request.stream) startStream(response, whole);
  await spend(endpoint, 0.9);
  if (request.stream) finishStream(response, whole);
  else sendJson(response, 200, wholeMessage(whole));
  return undefined;
}

async function runScript({ respond }: Endpoint, call: ScriptedRequest): Promise<TextReply | ErrorReply> {
  try {
    const reply = await respond({ model: call.model, system: call.system, turns: call.turns });
    return typeof reply === "string" ? { text: reply } : reply;
  } catch (error) {
    return { status: 400, message: `The script failed: ${messageOf(error)}` };
  }
}

async function spend({ delayMs, closing }: Endpoint, share: number): Promise<void> {
  if (delayMs) await setTimeout(delayMs * share, undefined, { signal: AbortSignal.any([closing]) });
}

function envelopeFault(incoming: IncomingMessage): ErrorReply | undefined {
  const isServed = incoming.method === "POST" && incoming.url === "/v1/messages";
  return isServed ? headerFault(incoming) : { status: 404, message: "Not found" };
}

function headerFault({ headers }: IncomingMessage): ErrorReply | undefined {
  const key = headers["x-api-key"] ?? /^Bearer (.+)/.exec(headers.authorization ?? "")?.[1];
  if (key !== API_KEY) return { status: 401, message: "invalid API key" };
  if (API_VERSIONS.some((version) => version === headers["anthropic-version"])) return undefined;
  return { status: 400, message: "anthropic-version: a valid header is required" };
}

function newCall(request: MessagesRequest): MessagesCall {
  const { format } = request.output_config;
  // The schema is part of the prompt, and billed as such.
  const schemaChars = format ? JSON.stringify(format.schema).length : 0;
  return {
    model: request.model,
    system: request.system.map(({ text }) => text),
    turns: request.messages.map(({ role, content }) => ({
      role,
      text: content.map(({ text }) => text).join(""),
    })),
    inputChars: blocksOf(request).reduce((total, { text }) => total + text.length, schemaChars),
    outputChars: 0,
    usage: NO_USAGE,
    status: 0,
    startedAt: Date.now(),
    endedAt: 0,
  };
}

function refuse(response: ServerResponse, reply: ErrorReply): void {
  sendJson(response, reply.status, errorBody(reply), reply.headers);
}

function sendJson(
  response: ServerResponse,
  status: number,
  body: object,
  headers?: ErrorReply["headers"],
): void {
  response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
}
