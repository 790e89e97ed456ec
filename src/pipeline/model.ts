import type { z } from "zod";
import { Failure } from "../failure.ts";

/** A language model. Retries happen behind this interface: what it throws is final. */
export interface Model {
  ask(request: ModelRequest): Promise<ModelReply>;
}

export interface ModelRequest {
  readonly model: string;
  /** Blocks that several calls share, most stable first. Each ends a cached prefix. At most three. */
  readonly system: readonly string[];
  /** Starts and ends with the user's turn. */
  readonly turns: readonly Turn[];
  /** Thinking counts against this too. */
  readonly maxTokens: number;
  readonly effort: "low" | "medium" | "high";
  /** Holds the reply to JSON of this shape. The caller parses it. A call with a schema shares no cache. */
  readonly schema?: z.ZodType;
  readonly retry: { readonly maxRetries: number; readonly baseDelayMs: number };
  /** Ends the call, or its wait for a retry, by throwing the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called when the reply begins, which is when other calls can read this one's cached prefix. */
  readonly onStart?: () => void;
}

export interface Turn {
  readonly role: "user" | "assistant";
  readonly text: string;
}

export interface ModelReply {
  readonly text: string;
  /** Only a complete reply may be used. */
  readonly ending: "complete" | "cut-off" | "window-full" | "refused";
  /** Includes attempts that broke midway, since those are billed too. */
  readonly usage: Usage;
}

/** Tokens. `input` excludes those read from or written to the cache. */
export interface Usage {
  readonly input: number;
  readonly output: number;
  readonly cacheRead: number;
  readonly cacheWrite: number;
}

export type ModelFailureKind =
  "prompt-too-long" | "unknown-model" | "bad-key" | "spend-limit" | "unavailable" | "rejected";

export class ModelFailure extends Failure {
  override readonly name = "ModelFailure";

  constructor(
    readonly kind: ModelFailureKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
