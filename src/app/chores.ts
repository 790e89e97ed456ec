import type { Logger } from "pino";
import { pause } from "../backoff.ts";

/** Does a chore now and then at intervals, until the signal aborts. A failure waits for the next turn. */
export async function repeat(
  name: string,
  intervalMs: number,
  chore: () => Promise<void>,
  log: Logger,
  signal: AbortSignal,
): Promise<void> {
  const report = (error: unknown): void => {
    if (!signal.aborted) log.warn({ err: error }, `${name} failed, and will be tried again`);
  };
  while (!signal.aborted) {
    await chore().catch(report);
    await pause(intervalMs, signal).catch(report);
  }
}
