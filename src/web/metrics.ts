import { Counter, Gauge, Registry } from "prom-client";
import type { Store, Total } from "../store/store.ts";

type Backlog = Awaited<ReturnType<Store["backlog"]>>;

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

/** The store's totals by name. One without a `label` here is summed over its labels. */
const COUNTERS: readonly { readonly total: string; readonly label?: string; readonly help: string }[] = [
  { total: "jobs", label: "outcome", help: "Jobs that have ended." },
  { total: "stage_seconds", label: "stage", help: "Time spent in each stage of a run." },
  { total: "stages", label: "stage", help: "How often each stage has run." },
  { total: "model_calls", help: "Calls that the model has answered." },
  { total: "tokens", label: "kind", help: "Tokens paid for." },
  { total: "dollars", help: "What the model's replies have cost." },
];

/** Nothing is counted in the process, so each one reports the whole cluster and a restart resets nothing. */
export function renderMetrics(backlog: Backlog, totals: readonly Total[]): Promise<string> {
  const registry = new Registry();
  const registers = [registry];

  for (const { total, label, help } of COUNTERS) {
    const labelNames = label ? [label] : [];
    const counter = new Counter({ name: `docnerd_${total}_total`, help, labelNames, registers });
    for (const row of totals.filter(({ name }) => name === total))
      counter.inc(label ? { [label]: row.label } : {}, row.value);
  }

  const depth = new Gauge({
    name: "docnerd_queue_jobs",
    help: "Jobs that have not ended.",
    labelNames: ["state"],
    registers,
  });
  depth.set({ state: "waiting" }, backlog.waiting);
  depth.set({ state: "running" }, backlog.running);
  new Gauge({
    name: "docnerd_queue_oldest_waiting_seconds",
    help: "The age of the oldest waiting job.",
    registers,
  }).set(backlog.oldestWaitingMs / 1000);

  return registry.metrics();
}
