import { createHash } from "node:crypto";
import { tokensIn } from "./models.ts";
import type { Block, MessagesRequest } from "./request.ts";

export interface CacheUse {
  readonly read: number;
  readonly written: number;
  /** Call when the reply begins. Until then other requests miss, as simultaneous ones really do. */
  publish(): void;
}

interface Prefix {
  readonly key: string;
  readonly tokens: number;
  readonly breakpoint: Block["cache_control"];
}

const LIFETIME_MS = { "5m": 5 * 60_000, "1h": 60 * 60_000 };
/** How many blocks before a breakpoint are searched for an earlier request's entry. */
const LOOKBACK = 20;

export class PromptCache {
  readonly #entries = new Map<string, { readonly usedAt: number; readonly lifetimeMs: number }>();

  use(request: MessagesRequest, minTokens: number): CacheUse {
    this.#expire();
    const prefixes = prefixesOf(request).filter(({ tokens }) => tokens >= minTokens);
    const breakpoints = prefixes.filter(({ breakpoint }) => breakpoint);
    const hit = prefixes.findLast(
      ({ key }, at) => this.#entries.has(key) && prefixes.slice(at, at + LOOKBACK).some((p) => p.breakpoint),
    );
    const read = hit?.tokens ?? 0;
    return {
      read,
      written: (breakpoints.at(-1)?.tokens ?? 0) - read,
      publish: () => {
        for (const { key, breakpoint } of hit ? [hit, ...breakpoints] : breakpoints) {
          const lifetimeMs = this.#entries.get(key)?.lifetimeMs ?? LIFETIME_MS[breakpoint?.ttl ?? "5m"];
          this.#entries.set(key, { usedAt: Date.now(), lifetimeMs });
        }
      },
    };
  }

  #expire(): void {
    for (const [key, { usedAt, lifetimeMs }] of this.#entries) {
      if (Date.now() >= usedAt + lifetimeMs) this.#entries.delete(key);
    }
  }
}

/** The model and the output format are part of every prefix; effort and the like, only of the messages. */
function prefixesOf(request: MessagesRequest): Prefix[] {
  const { effort, format } = request.output_config;
  const hash = createHash("sha256").update(JSON.stringify([request.model, format]));
  let tokens = 0;
  const extend = (context: unknown, { text, cache_control }: Block): Prefix => {
    tokens += tokensIn(text);
    hash.update(JSON.stringify([context, text]));
    return { key: hash.copy().digest("hex"), tokens, breakpoint: cache_control };
  };
  return [
    ...request.system.map((block) => extend("system", block)),
    ...request.messages.flatMap(({ role, content }) =>
      content.map((block) => extend([role, effort, request.thinking, request.tool_choice], block)),
    ),
  ];
}
