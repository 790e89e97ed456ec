import { openBackend } from "../../src/queue/open.ts";

// Dies without warning. It holds one job and one model slot, and has stored a second job.
const { queue, store } = await openBackend({ ...JSON.parse(process.argv[2]), log: console });
const job = { installation: 1, repository: "acme/core", lane: "lane", task: {} };
await queue.add({ ...job, id: "running" });
queue.work(
  () =>
    store.withModelSlot(1, undefined, async () => {
      await queue.add({ ...job, id: "stored" });
      process.kill(process.pid, "SIGKILL");
    }),
  1,
);
