import { Failure } from "../failure.ts";
import type { Model, ModelReply, ModelRequest } from "./model.ts";
import { costOf, dearestOf, type Prices } from "./prices.ts";
import { addReceipts, EMPTY_RECEIPT, type Receipt } from "./receipt.ts";

export class CapReached extends Failure {
  override readonly name = "CapReached";
}

/** English and code take three or four bytes a token, so this errs on the dear side. */
const BYTES_PER_TOKEN = 2;
/** With fewer output tokens than this, a call would only buy a cut-off answer. */
const LEAST_USEFUL_TOKENS = 2048;

/** Keeps one run's receipt, and stops before its cap would be passed. */
export class Budget {
  receipt: Receipt = EMPTY_RECEIPT;
  /** What counts against the cap. Unlike the receipt, it includes an estimate for unknown models. */
  spent = 0;
  /** The most that each call in flight may cost. */
  private readonly held = new Map<Promise<unknown>, number>();

  constructor(
    private readonly prices: Prices,
    private readonly cap: number,
    /** Whose cap it is: the run's own, or what is left of the month's. */
    private readonly period: "run" | "month" = "run",
  ) {}

  /** Makes a call if its worst case fits, with fewer output tokens if only that fits. */
  async spend(model: Model, request: ModelRequest, subject: string): Promise<ModelReply> {
    const price = this.prices.get(request.model) ?? dearestOf(this.prices);
    const texts = [...request.system, ...request.turns.map(({ text }) => text)];
    const cacheWrite = Buffer.byteLength(texts.join("")) / BYTES_PER_TOKEN;
    const worstCase = (output: number): number =>
      costOf({ input: 0, cacheRead: 0, cacheWrite, output }, price);

    // Calls mostly cost far less than they might, so waiting for one often makes room.
    while (worstCase(request.maxTokens) > this.left() && this.held.size > 0)
      await Promise.race(this.held.keys());
    const fitsWhole = worstCase(request.maxTokens) <= this.left();
    const affordable = Math.floor((this.left() - worstCase(0)) / (worstCase(1) - worstCase(0)));
    if (!fitsWhole && affordable < LEAST_USEFUL_TOKENS) throw this.reached(subject);
    const maxTokens = fitsWhole ? request.maxTokens : affordable;

    const call = model.ask({ ...request, maxTokens }).then((reply) => {
      const cost = costOf(reply.usage, price);
      this.spent += cost;
      const dollars = this.prices.has(request.model) ? cost : undefined;
      this.receipt = addReceipts(this.receipt, { ...reply.usage, calls: 1, dollars });
      return reply;
    });
    const settled: Promise<unknown> = Promise.allSettled([call]).then(() => this.held.delete(settled));
    this.held.set(settled, worstCase(maxTokens));

    const reply = await call;
    if (reply.ending === "cut-off" && !fitsWhole) throw this.reached(subject);
    return reply;
  }

  private left(): number {
    return [...this.held.values()].reduce((left, held) => left - held, this.cap - this.spent);
  }

  private reached(subject: string): CapReached {
    const dollars = `$${this.cap.toFixed(2)}`;
    const cap = this.period === "run" ? `this run's cap of ${dollars}` : `the ${dollars} left for this month`;
    return new CapReached(
      `I stopped short of ${subject}, which could have passed ${cap}. Raise \`budget.max_${this.period}_dollars\`, or the operator's \`DOCNERD_MAX_${this.period.toUpperCase()}_DOLLARS\`, and ask again.`,
    );
  }
}
