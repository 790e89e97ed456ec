import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { expect } from "vitest";
import { claimNext, reclaimLapsed, renew, settle } from "../../src/queue/claims.ts";
import { DAY, DONE, heldWorker, job, onBothBackends, until } from "../store/backends.ts";

const retry = (ms, more = {}) => ({ kind: "retry", at: new Date(Date.now() + ms), ...more });
const LAPSE = "update jobs set lease_until = 0 where state = 'running'";

async function drain(queue, worker = () => DONE, concurrency = 1) {
  const seen = [];
  queue.work(async (job) => (seen.push(job), worker(job)), concurrency);
  await queue.idle();
  return seen;
}

onBothBackends((it, kind) => {
  it("runs a job once, however often it comes, and records how it ended", async ({ open, query }) => {
    const { queue, store } = await open();
    const asked = job("a", { installation: 2 ** 40, task: { text: "naïve \0 ☃" } });
    await Promise.all([queue.add(asked), queue.add(asked)]);
    const seen = await drain(queue);
    await queue.add(asked);
    await queue.idle();
    expect(seen).toEqual([{ ...asked, attempt: 1, isResumed: false }]);
    expect(await store.totals.all()).toEqual([{ name: "jobs", label: "done", value: 1 }]);
    expect(
      await query("select outcome from jobs where created_at <= started_at and started_at <= finished_at"),
    ).toEqual([{ outcome: "done" }]);
  });

  it("refuses a job that cannot be stored, and keeps those that came with it", async ({ open }) => {
    const { queue } = await open();
    const added = await Promise.allSettled(
      [job("a"), job("b", { lane: null }), job("c")].map((one) => queue.add(one)),
    );
    expect(added.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
    expect((await drain(queue)).map(({ id }) => id)).toEqual(["a", "c"]);
  });

  it("keeps each lane in order, one job at a time, over two workers", async ({ open }) => {
    const queues = [await open(), await open()].map(({ queue }) => queue);
    const jobs = Array.from({ length: 40 }, (_, n) => job(`${n}`, { lane: `${n % 5}` }));
    const events = [];
    await Promise.all(jobs.map((one) => queues[0].add(one)));
    const worker = async ({ id, lane }) => {
      events.push({ id, lane });
      await setTimeout(2);
      events.push({ id, lane });
      return DONE;
    };
    await Promise.all(queues.map((queue) => drain(queue, worker, 4)));
    const byLane = (list) => list.toSorted((a, b) => a.lane - b.lane).map(({ id }) => id);
    expect(byLane(events)).toEqual(byLane(jobs).flatMap((id) => [id, id]));
  });

  it("holds a lane while its head waits for a retry", async ({ open, query }) => {
    const { queue } = await open();
    const { worker, started, ids } = heldWorker();
    await Promise.all(
      [job("head"), job("next", { lane: "head" }), job("other")].map((one) => queue.add(one)),
    );
    queue.work(worker, 1);
    (await until(() => started[0].end))(retry(DAY));
    (await until(() => started[1].end))(DONE);
    await query("update jobs set run_at = 0");
    (await until(() => started[2].end))(DONE);
    await until(() => expect(ids()).toEqual(["head", "other", "head", "next"]));
    expect(started[2]).toMatchObject({ attempt: 2, isResumed: true });
  });

  it("serves the installation with the fewest running, then the one served longest ago", async ({
    open,
    database,
  }) => {
    const { queue } = await open();
    for (const id of ["1a", "1b", "1c", "2a", "2b", "3a", "3b"])
      await queue.add(job(id, { installation: Number(id[0]) }));
    const direct = await database();
    const order = [];
    for (let claim; (claim = await claimNext(direct));) {
      order.push(claim.job.id);
      if (claim.job.id !== "1a") await settle(direct, claim, DONE);
    }
    expect(order).toEqual(["1a", "2a", "3a", "2b", "3b", "1b", "1c"]);
  });

  it("serves a quiet installation that arrives behind a flood", async ({ open, database }) => {
    const { queue } = await open();
    await Promise.all(Array.from({ length: 1500 }, (_, n) => queue.add(job(`${n}`))));
    await queue.add(job("quiet", { installation: 2 }));
    const claims = [await claimNext(await database()), await claimNext(await database())];
    expect(claims.map(({ job }) => job.id)).toEqual(["0", "quiet"]);
  });

  it("runs no more at once than it is told", async ({ open }) => {
    const { queue, store } = await open();
    const { worker, started } = heldWorker();
    queue.work(worker, 2);
    await Promise.all(["a", "b", "c"].map((id) => queue.add(job(id))));
    await until(() => expect(started).toHaveLength(2));
    expect(await store.backlog()).toMatchObject({ waiting: 1, running: 2 });
    started[0].end(DONE);
    await until(() => expect(started).toHaveLength(3));
  });

  it("retries a worker that throws", async ({ open }) => {
    const { queue } = await open();
    await queue.add(job("a"));
    const seen = await drain(queue, ({ attempt }) =>
      attempt === 1 ? Promise.reject(new Error("bug")) : DONE,
    );
    expect(seen.map(({ attempt }) => attempt)).toEqual([1, 2]);
  });

  it("fails a job after 20 attempts, not counting the free ones", async ({ open, query }) => {
    const { queue } = await open();
    await queue.add(job("a"));
    let starts = 0;
    expect(await drain(queue, () => retry(0, { isFree: ++starts <= 3 }))).toHaveLength(23);
    expect(await query("select outcome, attempts from jobs")).toEqual([{ outcome: "failed", attempts: 20 }]);
  });

  it("fails a job whose last attempt crashed", async ({ open, query, database }) => {
    await (await open()).queue.add(job("a"));
    await claimNext(await database());
    await query("update jobs set attempts = 20, lease_until = 0");
    await reclaimLapsed(await database(), new Set());
    expect(await query("select outcome from jobs")).toEqual([{ outcome: "failed" }]);
  });

  it("ignores a worker that lost its lease", async ({ open, query, database }) => {
    await (await open()).queue.add(job("a"));
    const direct = await database();
    const stale = await claimNext(direct);
    await reclaimLapsed(direct, new Set());
    expect(await claimNext(direct)).toBeUndefined();
    await query(LAPSE);
    await reclaimLapsed(direct, new Set(["a"]));
    expect(await claimNext(direct)).toBeUndefined();
    await reclaimLapsed(direct, new Set());
    const fresh = await claimNext(direct);
    await settle(direct, stale, DONE);
    await settle(direct, stale, retry(0));
    expect([await renew(direct, stale), await renew(direct, fresh)]).toEqual([false, true]);
  });

  it("cancels a scope, in whichever process its jobs are", async ({ open, query }) => {
    const [working, other] = [await open(), await open()];
    const { worker, started, ids } = heldWorker();
    for (const one of [job("a"), job("b"), job("c", { repository: "acme/web", lane: "a" })])
      await other.queue.add(one);
    working.queue.work(worker, 1);
    await until(() => expect(ids()).toEqual(["a"]));
    await other.queue.cancel({ repository: "acme/core" });
    await until(() => expect(ids()).toEqual(["a", "c"]));
    await working.queue.cancel({ installation: 1 });
    expect(started.map(({ signal }) => signal.aborted)).toEqual([true, true]);
    expect(await query("select distinct outcome from jobs")).toEqual([{ outcome: "cancelled" }]);
  });

  it("lists a lane's unfinished jobs, and cancels one of them alone", async ({ open }) => {
    const { queue } = await open();
    const { worker, started, ids } = heldWorker();
    const [a, b, c] = ["a", "b", "c"].map((id) => job(id, { lane: "pull" }));
    const added = Promise.all([a, b, c, job("other")].map((one) => queue.add(one)));
    expect(await queue.unfinished("pull")).toEqual([a, b, c].map((one) => ({ ...one, isRunning: false })));
    await added;
    queue.work(worker, 2);
    await until(() => expect(started).toHaveLength(2));
    await queue.cancel({ job: "b" });
    await queue.cancel({ job: "absent" });
    expect(await queue.unfinished("pull")).toEqual([
      { ...a, isRunning: true },
      { ...c, isRunning: false },
    ]);
    await queue.cancel({ job: "a" });
    expect(started.filter(({ signal }) => signal.aborted)).toMatchObject([{ id: "a" }]);
    await until(() => expect(ids().sort()).toEqual(["a", "c", "other"]));
  });

  it("hands work back on stop, at no cost in attempts", async ({ open }) => {
    const first = await open();
    const { worker, started } = heldWorker();
    first.queue.work(worker, 2);
    await first.queue.add(job("a"));
    await until(() => expect(started).toHaveLength(1));
    await first.queue.stop();
    await expect(first.queue.ping()).rejects.toThrow("stopped");
    expect(await first.store.backlog()).toMatchObject({ waiting: 1, running: 0 });
    expect(await drain((await open()).queue)).toMatchObject([{ id: "a", attempt: 1, isResumed: true }]);
  });

  it("finds a job that was stored but never dispatched", async ({ open, query }) => {
    const { queue } = await open();
    await queue.add(job("a"));
    const seen = await drain(queue);
    await query(
      "insert into jobs (id, installation, repository, lane, task, created_at) values ('b', 1, 'r', 'l', '1', 0)",
    );
    await queue.idle();
    expect(seen.map(({ id }) => id)).toEqual(["a", "b"]);
  });

  it("resumes jobs and frees model slots after kill -9", async ({ open, query, options }) => {
    const child = spawn(process.execPath, [
      "--import",
      "tsx",
      "test/queue/doomed.ts",
      JSON.stringify(options),
    ]);
    expect(await once(child, "exit")).toEqual([null, "SIGKILL"]);
    await query(LAPSE);
    await query("update model_slots set lease_until = 0");
    const { queue, store } = await open();
    expect(await drain(queue, () => store.withModelSlot(1, undefined, async () => DONE))).toMatchObject([
      { id: "running", attempt: 2, isResumed: true },
      { id: "stored", attempt: 1, isResumed: false },
    ]);
  });

  if (kind === "PostgreSQL")
    it("carries on after the server drops every connection", async ({ open, query }) => {
      const { queue } = await open();
      const { worker, started, ids } = heldWorker();
      queue.work(worker, 2);
      await queue.add(job("a"));
      await until(() => expect(ids()).toEqual(["a"]));
      await query(
        "select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()",
      );
      started[0].end(DONE);
      await until(() => queue.add(job("b", { lane: "a" })));
      await until(() => expect(ids()).toEqual(["a", "b"]));
    });
});
