import { existsSync } from "node:fs";
import { loadavg } from "node:os";
import { printJson } from "../../src/cli/terminal.ts";
import { Failure } from "../../src/failure.ts";
import { measureLatency } from "./latency.ts";
import { measureMemory } from "./memory.ts";
import { measureRate } from "./rate.ts";
import type { Figures, LoadOptions } from "./rig.ts";
import { measureWorkers } from "./workers.ts";

export const LOAD_PARTS: Readonly<Record<string, (options: LoadOptions) => Promise<Figures>>> = {
  rate: measureRate,
  latency: measureLatency,
  memory: measureMemory,
  workers: measureWorkers,
};

export async function benchLoad(
  options: LoadOptions & { readonly only?: readonly string[]; readonly json?: boolean },
): Promise<void> {
  if (!existsSync(new URL("../../dist", import.meta.url)))
    throw new Failure("This measures the built server. Run `npm run build` first.");
  const report: Record<string, Figures> = {};
  for (const [part, measure] of Object.entries(LOAD_PARTS)) {
    if (options.only && !options.only.includes(part)) continue;
    const figures = Object.entries({ ...(await measure(options)), loadAverage: loadavg()[0] ?? 0 });
    report[part] = Object.fromEntries(figures.map(([name, n]) => [name, Number(n.toFixed(2))]));
    if (options.json) continue;
    console.log(part);
    console.table(report[part]);
  }
  if (options.json) printJson(report);
}
