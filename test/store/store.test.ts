import { setTimeout } from "node:timers/promises";
import { expect } from "vitest";
import { DAY, DONE, job, onBothBackends } from "./backends.ts";

const core = { owner: "Acme", name: "Core" };
const web = { owner: "acme", name: "web" };
const blobs = (...ids) => new Map(ids.map((id) => [id, new TextEncoder().encode(id)]));
const reply = {
  text: "a\0b",
  ending: "complete",
  usage: { input: 1, output: 2, cacheRead: 3, cacheWrite: 4 },
};
const inDays = (days) => new Date(Date.now() + days * DAY);

onBothBackends((it, kind) => {
  it("gives blobs back whole, to their own repository and installation only", async ({ open }) => {
    const { store } = await open();
    const held = blobs("", ...Array.from({ length: 450 }, (_, n) => `${n}`));
    held.set("part", new Uint8Array([1, 0, 255, 2]).subarray(1, 3));
    await store.blobs(1).put(core, held);
    await store.blobs(1).put(core, blobs("1"));
    expect(await store.blobs(1).get(core, [...held.keys(), "absent"])).toEqual(held);
    expect(await store.blobs(1).get(web, ["1"])).toEqual(blobs());
    expect(await store.blobs(2).get(core, ["1"])).toEqual(blobs());
  });

  it("keeps replies until their job ends", async ({ open }) => {
    const { store, queue } = await open();
    await queue.add(job("a"));
    await store.replies.put("a", "key", reply);
    await store.prune(inDays(99));
    expect(await store.replies.get("a", "key")).toEqual(reply);
    expect(await store.replies.get("b", "key")).toBeUndefined();
    queue.work(async () => DONE, 1);
    await queue.idle();
    expect(await store.replies.get("a", "key")).toBeUndefined();
  });

  it("sums totals that are added together", async ({ open }) => {
    const { store } = await open();
    const amounts = [
      { name: "dollars", label: "", value: 0.25 },
      { name: "tokens", label: "input", value: 2 ** 33 },
    ];
    await Promise.all([
      store.totals.add(amounts),
      store.totals.add(amounts.toReversed()),
      store.totals.add([]),
    ]);
    expect((await store.totals.all()).map(({ value }) => value)).toEqual([0.5, 2 ** 34]);
  });

  it("reports the backlog", async ({ open, query }) => {
    const { store, queue } = await open();
    expect(await store.backlog()).toEqual({ waiting: 0, running: 0, oldestWaitingMs: 0 });
    await queue.add(job("a"));
    await query(`update jobs set created_at = created_at - ${DAY}`);
    await queue.add(job("b"));
    const { waiting, oldestWaitingMs } = await store.backlog();
    expect([waiting, Math.round(oldestWaitingMs / DAY)]).toEqual([2, 1]);
  });

  it("forgets a scope and nothing else", async ({ open, query }) => {
    const { store, queue } = await open();
    await Promise.all([queue.add(job("a")), queue.add(job("b", { repository: "acme/web" }))]);
    await store.blobs(1).put(core, blobs("x"));
    await store.blobs(1).put(web, blobs("y"));
    await store.forget({ repository: "acme/core" });
    expect(await query("select task, outcome from jobs order by seq")).toEqual([
      { task: "null", outcome: "cancelled" },
      { task: '{"id":"b"}', outcome: null },
    ]);
    expect(await query("select id from blobs")).toEqual([{ id: "y" }]);
    await store.forget({ installation: 1 });
    expect(await query("select id from blobs")).toEqual([]);
  });

  it("prunes finished jobs after 30 days, and leaves totals and waiting jobs", async ({ open, query }) => {
    const { store, queue } = await open();
    await Promise.all([queue.add(job("ended")), queue.add(job("waiting", { installation: 2 }))]);
    await queue.cancel({ installation: 1 });
    await store.prune(inDays(29));
    expect(await query("select id from jobs")).toHaveLength(2);
    await store.prune(inDays(31));
    expect(await query("select id from jobs")).toEqual([{ id: "waiting" }]);
    expect(await store.totals.all()).toEqual([{ name: "jobs", label: "cancelled", value: 1 }]);
  });

  it("prunes blobs unused for 30 days, then the oldest past 1 GB", async ({ open, query }) => {
    const { store } = await open();
    await store.blobs(1).put(core, blobs("a", "b", "c", "unused"));
    await query(`update blobs set used_at = used_at - ${31 * DAY}`);
    await store.blobs(1).get(core, ["a", "b", "c"]);
    await store.prune(new Date());
    expect(await query("select id from blobs")).toHaveLength(3);
    await query(`update blobs set size = ${2 ** 29}`);
    await query(`update blobs set used_at = used_at - ${DAY} where id = 'b'`);
    await store.prune(new Date());
    expect(await query("select id from blobs order by id")).toEqual([{ id: "a" }, { id: "c" }]);
  });

  it("limits model calls, and frees the slot of one that throws", async ({ open }) => {
    const first = await open();
    const stores = [first.store, (kind === "SQLite" ? first : await open()).store];
    let [running, most, started] = [0, 0, 0];
    async function call() {
      most = Math.max(most, ++running);
      started++;
      while (started < 2) await setTimeout(5);
      await setTimeout(50);
      running--;
      throw new Error("refused");
    }
    await Promise.allSettled([0, 1, 0, 1, 0, 1].map((n) => stores[n].withModelSlot(2, undefined, call)));
    expect({ most, started }).toEqual({ most: 2, started: 6 });
  });

  it("stops waiting for a slot when the signal aborts", async ({ open }) => {
    const { store } = await open();
    await store.withModelSlot(1, undefined, async () => {
      const controller = new AbortController();
      const waiting = store.withModelSlot(1, controller.signal, async () => "called");
      controller.abort(new Error("deadline"));
      await expect(waiting).rejects.toThrow("deadline");
    });
    expect(await store.withModelSlot(1, undefined, async () => "called")).toBe("called");
  });
});
