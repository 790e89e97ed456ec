import { pino } from "pino";
import { onTestFinished } from "vitest";
import { openBackend } from "../../src/queue/open.ts";
import { openTalk } from "./talk-stage.ts";

/** A stage, with its store open as the operator's tools have it. */
export async function openOperated(options?: Parameters<typeof openTalk>[0]) {
  const stage = await openTalk(options);
  const backend = await openBackend({ dataDir: stage.env.DOCNERD_DATA_DIR, log: pino({ level: "silent" }) });
  onTestFinished(() => backend.close());
  const { store, queue } = backend;
  return {
    ...stage,
    store,
    controls: { queue, audit: store.audit },
    runs: () => store.history.runs({ limit: 100 }),
    /** Oldest first. */
    entries: async (filter = {}) => (await store.audit.find({ limit: 1000, ...filter })).toReversed(),
  };
}
