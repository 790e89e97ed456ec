import { z } from "zod";
import { Failure } from "../failure.ts";
import { Budget } from "../pipeline/budget.ts";
import { DEFAULT_PRICES, type Prices } from "../pipeline/prices.ts";
import type { Settings } from "../settings/schema.ts";

/** What the operator lets docNerd spend. */
export interface Spending {
  readonly prices: Prices;
  readonly maxRunDollars: number;
  /** For each repository, in a calendar month. */
  readonly maxMonthDollars: number;
}

/** The lower of a repository's cap and the operator's, and what to call it at the start of a sentence. */
export interface MonthCap {
  readonly dollars: number;
  readonly name: string;
}

const DEFAULT_MAX_RUN_DOLLARS = 2;

const dollars = z.number().nonnegative();
const PriceTable = z.record(
  z.string(),
  z.strictObject({ input: dollars, output: dollars, cache_read: dollars.optional() }),
);

export function readSpending(given: (name: string) => string | undefined): Spending {
  return {
    prices: readPrices(given("DOCNERD_PRICES") ?? "{}"),
    maxRunDollars: readDollars("DOCNERD_MAX_RUN_DOLLARS", given) ?? DEFAULT_MAX_RUN_DOLLARS,
    maxMonthDollars: readDollars("DOCNERD_MAX_MONTH_DOLLARS", given) ?? Infinity,
  };
}

// A repository can lower the operator's caps, not raise them.

export function budgetFor(
  { prices, maxRunDollars }: Spending,
  settings: Settings,
  leftThisMonth = Infinity,
): Budget {
  const runCap = Math.min(maxRunDollars, settings.budget.max_run_dollars ?? Infinity);
  return runCap <= leftThisMonth
    ? new Budget(prices, runCap)
    : new Budget(prices, Math.max(leftThisMonth, 0), "month");
}

export function monthCapFor({ maxMonthDollars }: Spending, { budget }: Settings): MonthCap {
  const own = budget.max_month_dollars ?? Infinity;
  return own < maxMonthDollars
    ? { dollars: own, name: "`budget.max_month_dollars`" }
    : { dollars: maxMonthDollars, name: "The operator's `DOCNERD_MAX_MONTH_DOLLARS`" };
}

function readDollars(name: string, given: (name: string) => string | undefined): number | undefined {
  const text = given(name);
  if (text === undefined) return undefined;
  if (/^\d*\.?\d+$/.test(text)) return Number(text);
  throw new Failure(`${name} is "${text}". Set it to a number of dollars, such as 2.50, with no sign.`);
}

function readPrices(json: string): Prices {
  let table: z.output<typeof PriceTable>;
  try {
    table = PriceTable.parse(JSON.parse(json));
  } catch {
    throw new Failure(
      'DOCNERD_PRICES cannot be read. Give dollars for a million tokens as JSON: {"claude-sonnet-5-5": {"input": 2, "output": 10, "cache_read": 0.1}}',
    );
  }
  const prices = new Map(DEFAULT_PRICES);
  for (const [model, { input, output, cache_read = input / 10 }] of Object.entries(table)) {
    prices.set(model, { input, output, cacheRead: cache_read });
  }
  return prices;
}
