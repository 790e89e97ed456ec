import { setTimeout } from "node:timers/promises";

const MAX_BACKOFF_MS = 30_000;

/** Doubles with each retry. The jitter keeps calls that failed together from returning together. */
export function backoffMs(baseMs: number, retriesSoFar: number): number {
  return Math.min(baseMs * 2 ** retriesSoFar, MAX_BACKOFF_MS) * (0.5 + Math.random() / 2);
}

/** Reads a `retry-after` header, which holds seconds or a date. */
export function retryAfterMs(header: string | null | undefined): number | undefined {
  if (!header) return undefined;
  const ms = Number.isNaN(Number(header)) ? Date.parse(header) - Date.now() : Number(header) * 1000;
  return Number.isNaN(ms) ? undefined : Math.max(ms, 0);
}

/** Waits, or throws the signal's own reason, which Node's timers would wrap in an `AbortError`. */
export async function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  try {
    await setTimeout(ms, undefined, { signal });
  } finally {
    signal?.throwIfAborted();
  }
}
