import type { Usage } from "./model.ts";

export interface Receipt extends Usage {
  readonly calls: number;
  /** Absent when a model's price is unknown. */
  readonly dollars?: number;
}

export const EMPTY_RECEIPT: Receipt = {
  calls: 0,
  input: 0,
  output: 0,
  cacheRead: 0,
  cacheWrite: 0,
  dollars: 0,
};

export function addReceipts(a: Receipt, b: Receipt): Receipt {
  return {
    calls: a.calls + b.calls,
    input: a.input + b.input,
    output: a.output + b.output,
    cacheRead: a.cacheRead + b.cacheRead,
    cacheWrite: a.cacheWrite + b.cacheWrite,
    dollars: a.dollars === undefined || b.dollars === undefined ? undefined : a.dollars + b.dollars,
  };
}
