import { createHash } from "node:crypto";
import type { Model, ModelReply } from "../pipeline/model.ts";
import { costOf, dearestOf, type Prices } from "../pipeline/prices.ts";
import type { Job } from "../queue/queue.ts";
import type { Store, Total } from "../store/store.ts";

interface PaidModelOptions {
  readonly job: Pick<Job, "id" | "installation" | "repository">;
  readonly store: Store;
  readonly concurrency: number;
  readonly prices: Prices;
}

/**
 * Keeps each reply that a job pays for. A resumed job simply starts over: its prompts come out the same,
 * so it passes through the stages that it had finished at no cost.
 */
export function paidOnce(model: Model, { job, store, concurrency, prices }: PaidModelOptions): Model {
  return {
    async ask(request) {
      const key = createHash("sha256")
        .update(JSON.stringify([request.model, request.system, request.turns]))
        .digest("hex");
      const kept = await store.replies.get(job.id, key);
      if (kept) return kept;

      const reply = await store.withModelSlot(concurrency, request.signal, () => model.ask(request));
      await store.replies.put(job.id, key, reply);
      const price = prices.get(request.model);
      await store.totals.add(totalsOf(reply, price ? costOf(reply.usage, price) : 0));
      // An unknown model counts against the month's cap as it does against a run's.
      await store.records.spend.add(job, costOf(reply.usage, price ?? dearestOf(prices)));
      return reply;
    },
  };
}

function totalsOf({ usage }: ModelReply, dollars: number): Total[] {
  const tokens = {
    input: usage.input,
    output: usage.output,
    cache_read: usage.cacheRead,
    cache_write: usage.cacheWrite,
  };
  return [
    { name: "model_calls", label: "", value: 1 },
    { name: "dollars", label: "", value: dollars },
    ...Object.entries(tokens).map(([label, value]) => ({ name: "tokens", label, value })),
  ];
}
