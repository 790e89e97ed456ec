import { fixture, withRig, type Figures, type LoadOptions } from "./rig.ts";

const RUNS = 8;
const MODEL_DELAY_MS = 2000;

/** The same runs on one worker and on four, with a model that takes its time. */
export async function measureWorkers(options: LoadOptions): Promise<Figures> {
  const oneWorkerSeconds = await timeRuns(options, 1);
  const fourWorkersSeconds = await timeRuns(options, 4);
  return {
    runs: RUNS,
    modelDelayMs: MODEL_DELAY_MS,
    oneWorkerSeconds,
    fourWorkersSeconds,
    speedUp: oneWorkerSeconds / fourWorkersSeconds,
  };
}

function timeRuns(options: LoadOptions, workers: number): Promise<number> {
  return withRig(options, { delayMs: MODEL_DELAY_MS }, async ({ github, start, run }) => {
    const subject = fixture(github);
    const app = await start({ DOCNERD_WORKERS: `${workers}` });
    // The first run loads the grammars and fills the caches, which no number of workers shortens.
    await run(app, subject, 1);
    const startedAt = performance.now();
    await run(app, subject, RUNS);
    return (performance.now() - startedAt) / 1000;
  });
}
