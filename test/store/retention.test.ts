import { expect } from "vitest";
import { DAY, onBothBackends } from "./backends.ts";
import { core, covered, docsPull, lesson, noObjections, REPORT, run, track, web } from "./records.ts";

const CONTENT = ["tracks", "rolling_covers", "runs", "lessons", "heads", "cancellations"];
const FIGURES = ["spend", "endings"];

async function fillEveryTable(records, origin, more = {}) {
  const { repository, installation } = origin;
  const held = track({
    ...origin,
    isRolling: true,
    covers: [covered(7)],
    docsPull: docsPull(installation),
    ...more,
  });
  await records.tracks.put(held);
  await records.tracks.setEnding(held, "closed");
  await records.runs.admit([run(repository, origin)], noObjections);
  await records.runs.end(repository, "main", { outcome: "no-edits", report: REPORT });
  await records.lessons.add(origin, [lesson("a")]);
  await records.heads.add(origin, "aaa", { pull: 7, awaitsCi: false });
  await records.cancellations.add(origin, 7, 1);
  await records.spend.add(origin, 1);
}

async function tablesHolding(query, { repository }) {
  const tables = [];
  for (const table of [...CONTENT, ...FIGURES])
    if ((await query(`select 1 from ${table} where repository = '${repository}'`)).length > 0)
      tables.push(table);
  return tables;
}

onBothBackends((it) => {
  for (const scope of [{ installation: 1 }, { repository: "Acme/Core" }])
    it(`forgets all but the figures of one ${Object.keys(scope)}`, async ({ open, query }) => {
      const { store } = await open();
      for (const origin of [core, web]) await fillEveryTable(store.records, origin);
      await store.forget(scope);
      expect(await tablesHolding(query, core)).toEqual(FIGURES);
      expect(await tablesHolding(query, web)).toEqual([...CONTENT, ...FIGURES]);
      const { usage } = await store.records.runs.admit([run("a", { installation: 3 })], noObjections);
      expect(usage.dollars).toBe(1);
    });

  it("forgets the tracks into a docs repository", async ({ open }) => {
    const { store } = await open();
    const kept = track({ branch: "v1", docs: "acme/manual" });
    for (const one of [track(), kept]) await store.records.tracks.put(one);
    await store.forget({ repository: "Acme/Docs" });
    expect(await store.records.tracks.ofSource("acme/core", 7)).toEqual([kept]);
  });

  it("prunes each kind of record at its own age", async ({ open, query }) => {
    const { store } = await open();
    await fillEveryTable(store.records, core, { state: "merged" });
    await fillEveryTable(store.records, web, { state: "open" });
    async function after(days) {
      await store.prune(new Date(Date.now() + days * DAY));
      const reports = await query("select 1 from runs where report is not null");
      return [reports.length, ...(await tablesHolding(query, core))];
    }
    expect(await after(29)).toEqual([2, ...CONTENT, ...FIGURES]);
    for (const days of [31, 89]) expect(await after(days)).toEqual([0, ...CONTENT, ...FIGURES]);
    for (const days of [91, 398]) expect(await after(days)).toEqual([0, "runs", "lessons", ...FIGURES]);
    expect(await after(401)).toEqual([0, "lessons"]);
    expect(await tablesHolding(query, web)).toEqual(["tracks", "rolling_covers", "lessons"]);
  });

  it("ages a track from its last write", async ({ open, query }) => {
    const { store } = await open();
    await store.records.tracks.put(track());
    await query("update tracks set written_at = 0");
    await store.records.tracks.put(track({ state: "closed" }));
    await store.prune(new Date());
    expect(await store.records.tracks.ofSource("acme/core", 7)).toHaveLength(1);
  });

  it("keeps a repository's newest 2,000 lessons", async ({ open, query }) => {
    const { store } = await open();
    const { lessons } = store.records;
    const many = Array.from({ length: 2005 }, (_, n) => lesson(`${n}.md`));
    await lessons.add(web, [lesson("a")]);
    await lessons.add(core, many);
    const newest = many.slice(5).reverse();
    expect(await lessons.of("acme/core")).toEqual(newest);
    await store.prune(new Date());
    expect(await lessons.of("acme/core")).toEqual(newest);
    expect(await query("select 1 from lessons")).toHaveLength(2001);
  });
});
