import { randomBytes } from "node:crypto";
import { expect } from "vitest";
import { onBothBackends } from "./backends.ts";
import { core, covered, docsPull, lesson, noObjections, REPORT, run, track, web } from "./records.ts";

onBothBackends((it) => {
  it("replaces a track in its place, and finds it by source, docs PR and target", async ({ open }) => {
    const { tracks } = (await open()).store.records;
    const first = track({ docsPull: docsPull(2), awaitsSource: true, covers: [covered(7)] });
    const others = [track({ branch: "v1" }), track({ isRolling: true, state: "unopened" })];
    const elsewhere = [track({ pull: 8, state: "merged" }), track({ ...web, docs: "other/web" })];
    for (const one of [track({ docsPull: docsPull(1) }), ...others, ...elsewhere, first, first])
      await tracks.put(one);
    expect(await tracks.ofSource("acme/core", 7)).toEqual([first, ...others]);
    expect(await tracks.onto("acme/docs", "main")).toEqual([first, others[1]]);
    expect(await tracks.ofDocsPull("acme/docs", 2)).toEqual(first);
    expect(await tracks.ofDocsPull("acme/docs", 1)).toBeUndefined();
    expect(await tracks.ofDocsPull("other/web", 2)).toBeUndefined();
  });

  it("finds a rolling track by each pull request that it covers now", async ({ open }) => {
    const { tracks } = (await open()).store.records;
    const rolling = (...pulls) => track({ isRolling: true, covers: pulls.map(covered) });
    await Promise.all([tracks.put(rolling(7, 8)), tracks.put(rolling(7, 8))]);
    await tracks.put(rolling(7, 9, 9));
    const found = await Promise.all([7, 8, 9].map((pull) => tracks.ofSource("acme/core", pull)));
    expect(found).toEqual([[rolling(7, 9, 9)], [], [rolling(7, 9, 9)]]);
    expect(await tracks.ofSource("other/web", 9)).toEqual([]);
  });

  it("counts each docs PR's ending once, and takes it back", async ({ open, query }) => {
    const { tracks } = (await open()).store.records;
    const end = (number, ending) => tracks.setEnding(track({ docsPull: docsPull(number) }), ending);
    for (const number of [1, 2, 3]) await end(number, "closed");
    await query("update endings set ended_at = 5");
    await Promise.all([end(1, "closed"), end(2, "merged-changed"), end(3, undefined)]);
    await tracks.setEnding(track(), "closed");
    const where = { docs: "acme/docs", repository: "acme/core" };
    expect(await query("select * from endings order by docs_pull")).toEqual([
      { ...where, docs_pull: 1, ending: "closed", ended_at: 5 },
      { ...where, docs_pull: 2, ending: "merged-changed", ended_at: expect.toSatisfy((at) => at > 5) },
    ]);
  });

  it("keeps a page's latest lesson from comments, and its latest from merging", async ({ open }) => {
    const { lessons } = (await open()).store.records;
    await lessons.add(core, [
      lesson("a", "wrong"),
      lesson("a", "added"),
      lesson("a"),
      lesson("a", "wrong", 8),
    ]);
    await Promise.all([1, 2].map(() => lessons.add(core, [lesson("a", "missed")])));
    await lessons.add(core, []);
    await lessons.add(web, [lesson("a", "dropped")]);
    expect(await lessons.of("acme/core")).toEqual([
      lesson("a", "missed"),
      lesson("a", "wrong", 8),
      lesson("a"),
    ]);
  });

  it("finds the pull requests that have had a commit as their head", async ({ open }) => {
    const { heads } = (await open()).store.records;
    for (const pull of [8, 7, 8]) await heads.add(core, "aaa", { pull, awaitsCi: pull === 8 });
    await Promise.all([
      heads.add(core, "bbb", { pull: 7 }),
      heads.add(core, "bbb", { pull: 6 }),
      heads.add(web, "aaa", { pull: 9 }),
    ]);
    expect(await heads.pullsAt("acme/core", "aaa")).toEqual([
      { pull: 7, awaitsCi: false },
      { pull: 8, awaitsCi: true },
    ]);
  });

  it("keeps the greatest id of a cancelling comment", async ({ open }) => {
    const { cancellations } = (await open()).store.records;
    for (const comment of [5, 2 ** 40, 2 ** 33]) await cancellations.add(core, 7, comment);
    expect(await cancellations.latest("acme/core", 7)).toBe(2 ** 40);
    expect(await cancellations.latest("acme/core", 8)).toBe(0);
    expect(await cancellations.latest("other/web", 7)).toBe(0);
  });

  it("gives back any text whole, and tells near twins apart", async ({ open, query }) => {
    const { tracks, runs, lessons } = (await open()).store.records;
    const texts = ["a", "a\0b", "a\ud800", "a\ud801", "a\ufffd", randomBytes(5000).toString("hex")];
    for (const text of texts) {
      const held = track({ branch: text, guidance: [text] });
      await tracks.put(held);
      expect(await tracks.onto("acme/docs", text)).toEqual([held]);
      await lessons.add(core, [lesson(text)]);
      await runs.admit([run("a", { branch: text, title: text })], noObjections);
      await runs.addStage("a", text, text);
      await runs.end("a", text, { outcome: "failed", report: { ...REPORT, error: text } });
    }
    expect(await lessons.of("acme/core")).toEqual(texts.map((text) => lesson(text)).reverse());
    expect(await runs.ofPull("acme/core", 7)).toMatchObject(
      texts.map((text) => ({ branch: text, title: text, stages: [{ name: text }] })).reverse(),
    );
    const reports = await query("select report from runs order by id");
    expect(reports.map(({ report }) => JSON.parse(report).error)).toEqual(texts);
  });
});
