import type { Usage } from "./model.ts";

export interface Receipt extends Usage {
  readonly calls: number;
  /** Absent when a model's price is unknown. */
  readonly dollars?: number;
}

/** Dollars for a million tokens. */
interface Price {
  readonly input: number;
  readonly output: number;
  readonly cacheRead: number;
  /** Prompts above this many tokens cost `factor` times as much. */
  readonly longPrompt?: { readonly above: number; readonly factor: number };
}

const PRICES: Readonly<Record<string, Price>> = {
  "claude-fable-5-2": { input: 8, output: 40, cacheRead: 0.2 },
  "claude-opus-5-5": { input: 4, output: 20, cacheRead: 0.2 },
  "claude-sonnet-5-5": { input: 2, output: 10, cacheRead: 0.1 },
  "claude-haiku-5-5": { input: 0.1, output: 0.5, cacheRead: 0.01, longPrompt: { above: 100_000, factor: 5 } },
};

const CACHE_WRITE_FACTOR = 1.25;

export const EMPTY_RECEIPT: Receipt = {
  calls: 0,
  input: 0,
  output: 0,
  cacheRead: 0,
  cacheWrite: 0,
  dollars: 0,
};

export function addCall(receipt: Receipt, model: string, usage: Usage): Receipt {
  const price = PRICES[model];
  return {
    calls: receipt.calls + 1,
    input: receipt.input + usage.input,
    output: receipt.output + usage.output,
    cacheRead: receipt.cacheRead + usage.cacheRead,
    cacheWrite: receipt.cacheWrite + usage.cacheWrite,
    dollars: price && receipt.dollars !== undefined ? receipt.dollars + costOf(usage, price) : undefined,
  };
}

function costOf({ input, output, cacheRead, cacheWrite }: Usage, price: Price): number {
  const { longPrompt } = price;
  const factor = longPrompt && input + cacheRead + cacheWrite > longPrompt.above ? longPrompt.factor : 1;
  const fresh = (input + cacheWrite * CACHE_WRITE_FACTOR) * price.input;
  return (factor * (fresh + cacheRead * price.cacheRead + output * price.output)) / 1e6;
}
