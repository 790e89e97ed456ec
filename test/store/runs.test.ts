import { expect, onTestFinished, vi } from "vitest";
import { DAY, DONE, heldWorker, job, onBothBackends, until } from "./backends.ts";
import { core, noObjections, REPORT, run, web } from "./records.ts";

const published = { outcome: "published", dollars: 0.25, docsUrl: "https://github.test/1", report: REPORT };
const outcomes = async (runs) => (await runs.ofPull("acme/core", 7)).map(({ outcome }) => outcome).reverse();

onBothBackends((it, kind) => {
  it("records a run's stages and its first ending, however often it is told", async ({ open }) => {
    const { runs } = (await open()).store.records;
    const unasked = run("a", { branch: "v1", cause: "merge", asker: undefined });
    await runs.admit([run("a"), unasked], noObjections);
    await runs.admit([run("b", { pull: 8 })], noObjections);
    for (const stage of ["read", "write", "write"]) await runs.addStage("a", "main", stage);
    await runs.addStage("absent", "main", "read");
    await runs.end("a", "main", published);
    await runs.end("a", "main", { outcome: "failed", dollars: 9, report: REPORT });
    const at = expect.toSatisfy((time) => Math.abs(Date.now() - time) < DAY);
    const stages = ["read", "write"].map((name) => ({ name, at }));
    expect(await runs.ofPull("acme/core", 7)).toEqual([
      { ...unasked, id: 2, outcome: "running", startedAt: at, stages: [] },
      { ...run("a"), ...published, report: undefined, id: 1, startedAt: at, endedAt: at, stages },
    ]);
  });

  it("counts other jobs' runs of the last day, and records none that is refused", async ({ open, query }) => {
    const { runs } = (await open()).store.records;
    await runs.admit([run("old")], noObjections);
    await query(`update runs set started_at = started_at - ${DAY}`);
    await runs.admit([run("a"), run("a", { branch: "v1" })], noObjections);
    for (const one of [run("b", { asker: "bob" }), run("c", { asker: undefined }), run("d", web)])
      await runs.admit([one], noObjections);
    expect(await runs.admit([run("e")], ({ runs }) => [`${runs} runs`])).toEqual({
      usage: { runs: 4, runsOfAsker: 2, dollars: 0 },
      objections: ["4 runs"],
    });
    const { usage } = await runs.admit([run("f", { asker: undefined })], noObjections);
    expect(usage).toMatchObject({ runs: 4, runsOfAsker: 0 });
  });

  it("sums spend by UTC day, and counts this month's", async ({ open, query }) => {
    const { runs, spend } = (await open()).store.records;
    onTestFinished(() => vi.useRealTimers());
    vi.setSystemTime("2030-01-31T23:59:59Z");
    await spend.add(core, 8);
    vi.setSystemTime("2030-02-01T00:00:00Z");
    await Promise.all([spend.add(core, 0.25), spend.add(core, 0.5), spend.add(web, 4)]);
    vi.setSystemTime("2030-02-28T12:00:00Z");
    await spend.add({ ...core, installation: 3 }, 1);
    expect((await runs.admit([run("a")], noObjections)).usage.dollars).toBe(1.75);
    expect(await query("select day, dollars from spend where repository = 'acme/core' order by day")).toEqual(
      [
        { day: Date.parse("2030-01-31"), dollars: 8 },
        { day: Date.parse("2030-02-01"), dollars: 0.75 },
        { day: Date.parse("2030-02-28"), dollars: 1 },
      ],
    );
  });

  it("gives the last runs of a quota to no more jobs than it has room for", async ({ open }) => {
    const first = await open();
    // Two SQLite connections on one thread would block each other.
    const stores = [first.store, (kind === "SQLite" ? first : await open()).store];
    const quota = ({ runs }) => (runs < 3 ? [] : ["full"]);
    const answers = await Promise.all(
      Array.from({ length: 16 }, (_, n) => stores[n % 2].records.runs.admit([run(`${n}`)], quota)),
    );
    expect(answers.filter(({ objections }) => objections.length === 0)).toHaveLength(3);
    expect(await outcomes(first.store.records.runs)).toHaveLength(3);
  });

  it("admits a job again without a question, and starts its runs over", async ({ open }) => {
    const { runs } = (await open()).store.records;
    await runs.admit([run("a")], noObjections);
    const fresh = await runs.ofPull("acme/core", 7);
    await runs.addStage("a", "main", "read");
    await runs.end("a", "main", published);
    expect(await runs.admit([run("a")], () => ["full"])).toMatchObject({
      usage: { runs: 0 },
      objections: [],
    });
    expect(await runs.ofPull("acme/core", 7)).toEqual(fresh);
    await runs.end("a", "main", { outcome: "no-edits", report: REPORT });
    expect(await outcomes(runs)).toEqual(["no-edits"]);
  });

  it("fails the runs that a finished job left going, but not at a retry", async ({ open }) => {
    const { queue, store } = await open();
    const { runs } = store.records;
    const { worker, started } = heldWorker();
    await queue.add(job("a"));
    await runs.admit([run("a"), run("a", { branch: "v1" })], noObjections);
    await runs.admit([run("b")], noObjections);
    await runs.end("a", "main", published);
    queue.work(worker, 1);
    (await until(() => started[0].end))({ kind: "retry", at: new Date() });
    const end = await until(() => started[1].end);
    expect(await outcomes(runs)).toEqual(["published", "running", "running"]);
    end(DONE);
    await queue.idle();
    expect(await outcomes(runs)).toEqual(["published", "failed", "running"]);
  });

  it("keeps a cancelled job's runs cancelled, whatever its worker says late", async ({ open }) => {
    const { queue, store } = await open();
    const { runs } = store.records;
    await queue.add(job("a"));
    await runs.admit([run("a")], noObjections);
    await queue.cancel({ job: "a" });
    await runs.admit([run("a"), run("a", { branch: "v1" })], noObjections);
    await runs.end("a", "main", { outcome: "failed", dollars: 0.5, report: REPORT });
    expect(await runs.ofPull("acme/core", 7)).toMatchObject([
      { outcome: "cancelled", dollars: 0.5, endedAt: expect.any(Number) },
    ]);
  });
});
