import Anthropic from "@anthropic-ai/sdk";
import type { Logger } from "pino";
import {
  ModelFailure,
  type Model,
  type ModelReply,
  type ModelRequest,
  type Usage,
} from "../pipeline/model.ts";
import { backoffMs, pause } from "../backoff.ts";
import { diagnose } from "./diagnose.ts";
import { buildParams, unfenced, type Feature } from "./params.ts";
import { NO_USAGE, streamReply } from "./stream.ts";

export interface ClaudeOptions {
  readonly apiKey: string;
  readonly baseUrl?: string;
  readonly log?: Pick<Logger, "warn">;
}

/** A longer `retry-after` fails the call: coming back sooner is futile, and waiting outlasts the run. */
const MAX_RETRY_AFTER_MS = 120_000;

export function createClaude({ apiKey, baseUrl, log }: ClaudeOptions): Model {
  // Null, unlike undefined, keeps the SDK from taking an endpoint from the environment.
  // Its own retries are off: they miss broken streams, and wait however long they are told to.
  const client = new Anthropic({ apiKey, baseURL: baseUrl ?? null, maxRetries: 0, logLevel: "off" });
  const lackingByModel = new Map<string, readonly Feature[]>();

  async function ask(request: ModelRequest): Promise<ModelReply> {
    const { model, retry, signal } = request;
    if (apiKey === "") throw new ModelFailure("bad-key", "There is no API key. Set ANTHROPIC_API_KEY.");
    let lacking = lackingByModel.get(model) ?? [];
    let wasted = NO_USAGE;
    let retries = 0;
    for (;;) {
      const attempt = await streamReply(client, buildParams(request, lacking), request);
      if (attempt.kind === "answered") {
        const { text, ending, usage } = attempt.reply;
        lackingByModel.set(model, lacking);
        return { text: request.schema ? unfenced(text) : text, ending, usage: sum(wasted, usage) };
      }
      signal?.throwIfAborted();
      wasted = sum(wasted, attempt.usage);
      const diagnosis = diagnose(attempt.error, model, apiKey);
      const reason = diagnosis.failure.message;
      if (diagnosis.next === "drop" && !lacking.includes(diagnosis.feature)) {
        lacking = [...lacking, diagnosis.feature];
        log?.warn({ model, reason }, `Asking again without ${diagnosis.feature}`);
        continue;
      }
      if (
        diagnosis.next !== "retry" ||
        retries >= retry.maxRetries ||
        diagnosis.afterMs > MAX_RETRY_AFTER_MS
      ) {
        throw diagnosis.failure;
      }
      const waitMs = diagnosis.afterMs + backoffMs(retry.baseDelayMs, retries++);
      log?.warn({ model, reason, waitMs }, "Retrying a model call");
      await pause(waitMs, signal);
    }
  }

  return { ask };
}

function sum(a: Usage, b: Usage): Usage {
  return {
    input: a.input + b.input,
    output: a.output + b.output,
    cacheRead: a.cacheRead + b.cacheRead,
    cacheWrite: a.cacheWrite + b.cacheWrite,
  };
}
