import type { Usage } from "./model.ts";

/** Dollars for a million tokens. */
export interface Price {
  readonly input: number;
  readonly output: number;
  readonly cacheRead: number;
  /** Prompts above this many tokens cost `factor` times as much. */
  readonly longPrompt?: { readonly above: number; readonly factor: number };
}

export type Prices = ReadonlyMap<string, Price>;

/** As published in November 2026. */
export const DEFAULT_PRICES: Prices = new Map([
  ["claude-fable-5-2", { input: 8, output: 40, cacheRead: 0.2 }],
  ["claude-opus-5-5", { input: 4, output: 20, cacheRead: 0.2 }],
  ["claude-sonnet-5-5", { input: 2, output: 10, cacheRead: 0.1 }],
  [
    "claude-haiku-5-5",
    { input: 0.1, output: 0.5, cacheRead: 0.01, longPrompt: { above: 100_000, factor: 5 } },
  ],
]);

const CACHE_WRITE_FACTOR = 1.25;

export function costOf({ input, output, cacheRead, cacheWrite }: Usage, price: Price): number {
  const { longPrompt } = price;
  const factor = longPrompt && input + cacheRead + cacheWrite > longPrompt.above ? longPrompt.factor : 1;
  const fresh = (input + cacheWrite * CACHE_WRITE_FACTOR) * price.input;
  return (factor * (fresh + cacheRead * price.cacheRead + output * price.output)) / 1e6;
}

/** What a model with no known price is taken to cost, where a cap must hold. */
export function dearestOf(prices: Prices): Price {
  return [...prices.values()].reduce((dearest, price) => (price.output > dearest.output ? price : dearest));
}
