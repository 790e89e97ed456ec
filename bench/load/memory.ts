import { existsSync } from "node:fs";
import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import type { AppProcess } from "../../sandbox/process.ts";
import { fixture, until, withRig, type Figures, type LoadOptions } from "./rig.ts";

const RUNS = 1000;
const BATCH = 100;
const MB = 2 ** 20;

/** On SIGUSR2 the thread that runs the jobs collects its garbage and writes down what is left. */
const PROBE = `
  import { renameSync, writeFileSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  const file = process.env.MEMORY_REPORT;
  const channel = new BroadcastChannel("memory");
  if (isMainThread) process.on("SIGUSR2", () => channel.postMessage(null));
  else channel.onmessage = () => {
    gc();
    writeFileSync(file + ".new", JSON.stringify(process.memoryUsage()));
    renameSync(file + ".new", file);
  };
  channel.unref();`;
const NODE_ARGS = ["--expose-gc", "--import", `data:text/javascript,${encodeURIComponent(PROBE)}`];

const usageSchema = z.object({ heapUsed: z.number(), rss: z.number() });

/** What one process holds after each hundred runs, each of them on a pull request of its own. */
export function measureMemory(options: LoadOptions): Promise<Figures> {
  return withRig(options, {}, async ({ github, folder, start, run }) => {
    const subject = fixture(github);
    const report = join(folder, "memory.json");
    const app = await start({ MEMORY_REPORT: report }, NODE_ARGS);
    const heap: Record<string, number> = {};
    const resident: Record<string, number> = {};
    for (let runs = BATCH; runs <= RUNS; runs += BATCH) {
      await run(app, subject, BATCH);
      const { heapUsed, rss } = await usageOf(app, report);
      heap[`heapMegabytesAfter${runs}`] = heapUsed / MB;
      resident[`rssMegabytesAfter${runs}`] = rss / MB;
      console.error(`${runs} runs: heap ${(heapUsed / MB).toFixed(1)} MB, RSS ${(rss / MB).toFixed(0)} MB`);
    }
    return { ...heap, ...resident };
  });
}

async function usageOf(app: AppProcess, report: string): Promise<z.output<typeof usageSchema>> {
  await rm(report, { force: true });
  process.kill(app.pid, "SIGUSR2");
  await until("The collection", () => existsSync(report));
  return usageSchema.parse(JSON.parse(await readFile(report, "utf8")));
}
