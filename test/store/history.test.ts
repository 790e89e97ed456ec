import { expect } from "vitest";
import { claimNext, settle } from "../../src/queue/claims.ts";
import { DAY, job, onBothBackends } from "./backends.ts";
import { core, docsPull, noObjections, REPORT, run, track, web } from "./records.ts";

onBothBackends((it) => {
  it("filters runs, and gives one with its report", async ({ open }) => {
    const { history, records } = (await open()).store;
    for (const one of [
      run("a", { asker: "Ada" }),
      run("b", { cause: "merge", asker: undefined }),
      run("c", web),
    ])
      await records.runs.admit([one], noObjections);
    await records.runs.end("a", "main", { outcome: "failed", report: REPORT });
    for (const [filter, ids] of [
      [{ limit: 2 }, [3, 2]],
      [{ before: 3 }, [2, 1]],
      [{ repository: "ACME/core", before: 1e30 }, [2, 1]],
      [{ outcome: "failed" }, [1]],
      [{ cause: "merge" }, [2]],
      [{ asker: "ADA" }, [3, 1]],
      [{ asker: "ada\0" }, []],
    ])
      expect((await history.runs({ limit: 9, ...filter })).map(({ id }) => id)).toEqual(ids);
    const [second, first] = await records.runs.ofPull("acme/core", 7);
    expect(await Promise.all([1, 2, 9, 1e30, NaN].map((id) => history.run(id)))).toEqual([
      { ...first, report: REPORT },
      second,
      ...Array(3),
    ]);
  });

  it("gives spend and endings since a time, and every repository on record", async ({ open }) => {
    const { history, records } = (await open()).store;
    const start = Date.now();
    await records.runs.admit([run("a", web)], noObjections);
    await records.spend.add(core, 0.5);
    await records.spend.add(web, 0);
    for (const [number, ending] of ["closed", "closed", "merged-changed"].entries())
      await records.tracks.setEnding(track({ repository: "b/b", docsPull: docsPull(number) }), ending);
    expect(await history.repositories()).toEqual(["acme/core", "b/b", "other/web"]);
    expect(await history.spend(start)).toEqual([
      { repository: "acme/core", day: expect.toSatisfy((day) => day % DAY === 0), dollars: 0.5 },
    ]);
    expect(await history.endings(start - DAY)).toEqual([
      { repository: "b/b", ending: "closed", count: 2 },
      { repository: "b/b", ending: "merged-changed", count: 1 },
    ]);
    expect([await history.spend(start + 2 * DAY), await history.endings(start + DAY)]).toEqual([[], []]);
  });

  it("lists unfinished jobs, running ones first, without what people wrote", async ({ open, database }) => {
    const { queue, store } = await open();
    const task = { kind: "comment", pull: 7, comment: { body: "private" } };
    for (const one of [job("later", { task }), job("running"), job("waiting"), job("ended")])
      await queue.add(one);
    await queue.cancel({ job: "ended" });
    const direct = await database();
    await settle(direct, await claimNext(direct), { kind: "retry", at: new Date(Date.now() + DAY) });
    await claimNext(direct);
    const shared = { repository: "acme/core", attempts: 1, createdAt: expect.any(Number) };
    expect(await store.history.jobs(2)).toEqual([
      { ...shared, id: "running", kind: "unknown", isRunning: true },
      { ...shared, id: "later", kind: "comment", pull: 7, isRunning: false, retryAt: expect.any(Number) },
    ]);
    expect(await store.history.jobs(9)).toHaveLength(3);
  });

  it("finds a job in any state, until its task is forgotten", async ({ open }) => {
    const { queue, store } = await open();
    void queue.add(job("a"));
    expect(await queue.find("a")).toEqual({ ...job("a"), isFinished: false });
    await queue.cancel({ job: "a" });
    expect(await queue.find("a")).toEqual({ ...job("a"), isFinished: true });
    await store.forget({ installation: 1 });
    expect([await queue.find("a"), await queue.find("absent")]).toEqual([undefined, undefined]);
  });
});
