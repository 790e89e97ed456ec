import { randomUUID } from "node:crypto";
import type { ServerResponse } from "node:http";
import type { Usage } from "../../src/pipeline/model.ts";
import { CHARS_PER_TOKEN, tokensIn } from "./models.ts";
import { errorBody } from "./request.ts";

export interface TextReply {
  readonly text: string;
  readonly stopReason?: string;
  /** The stream fails after the text. `ends-early` closes it cleanly, with no last event. */
  readonly breaks?: "error-event" | "disconnect" | "ends-early";
}

export interface Answer extends TextReply {
  readonly model: string;
  readonly usage: Usage;
}

const THINKING = "Let me see.";
const SIGNATURE = "c2FuZGJveA==";
const DELTA = /[^]{1,200}/gu;

export function outputTokens(text: string): number {
  return tokensIn(THINKING) + tokensIn(text);
}

/** Cuts a reply where `max_tokens` or the window ends. Thinking is spent first. */
export function fitted(reply: TextReply, maxTokens: number, windowLeft: number): TextReply {
  const room = Math.min(maxTokens, windowLeft);
  if (outputTokens(reply.text) <= room) return reply;
  return {
    ...reply,
    text: reply.text.slice(0, Math.max(room - outputTokens(""), 0) * CHARS_PER_TOKEN),
    stopReason: room === maxTokens ? "max_tokens" : "model_context_window_exceeded",
  };
}

export function wholeMessage({
  model,
  text,
  stopReason = "end_turn",
  usage,
}: Answer): Record<string, unknown> {
  return {
    id: `msg_${randomUUID()}`,
    type: "message",
    role: "assistant",
    model,
    content: [
      { type: "thinking", thinking: THINKING, signature: SIGNATURE },
      { type: "text", text },
    ],
    stop_reason: stopReason,
    stop_sequence: null,
    usage: {
      input_tokens: usage.input,
      output_tokens: usage.output,
      cache_read_input_tokens: usage.cacheRead,
      cache_creation_input_tokens: usage.cacheWrite,
    },
  };
}

export function startStream(response: ServerResponse, answer: Answer): void {
  const empty = wholeMessage({ ...answer, usage: { ...answer.usage, output: 1 } });
  response.writeHead(200, { "content-type": "text/event-stream" });
  response.write(event("message_start", { message: { ...empty, content: [], stop_reason: null } }));
  response.write(event("ping"));
}

export function finishStream(response: ServerResponse, answer: Answer): void {
  const { text, breaks, stopReason = "end_turn", usage } = answer;
  const content = [
    event("content_block_start", {
      index: 0,
      content_block: { type: "thinking", thinking: "", signature: "" },
    }),
    delta(0, { type: "thinking_delta", thinking: THINKING }),
    delta(0, { type: "signature_delta", signature: SIGNATURE }),
    event("content_block_stop", { index: 0 }),
    event("content_block_start", { index: 1, content_block: { type: "text", text: "" } }),
    ...(text.match(DELTA) ?? []).map((part) => delta(1, { type: "text_delta", text: part })),
  ].join("");
  const ending = [
    event("content_block_stop", { index: 1 }),
    event("message_delta", {
      delta: { stop_reason: stopReason, stop_sequence: null },
      usage: { output_tokens: usage.output },
    }),
    event("message_stop"),
  ].join("");
  if (breaks === "disconnect") response.write(content, () => response.socket?.end());
  else if (breaks === "error-event") response.end(content + event("error", errorBody({ status: 529 })));
  else response.end(breaks === "ends-early" ? content : content + ending);
}

function delta(index: number, change: object): string {
  return event("content_block_delta", { index, delta: change });
}

function event(type: string, data: object = {}): string {
  return `event: ${type}\ndata: ${JSON.stringify({ type, ...data })}\n\n`;
}
