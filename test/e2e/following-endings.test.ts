import { describe, expect, test } from "vitest";
import { AN_OUTAGE, CLASH, openAsked, PATCH_PULL, saying } from "./following-stage.ts";
import { CLI_PAGE, DONE, TARGET, WORK } from "./stage.ts";

const ON_MERGE = { watch: { on_merge: "each" }, branches: { by_base: { main: TARGET } } };

describe("when the source closes unmerged", () => {
  test.each([false, true])(
    "the docs PR closes and reopens with it (interrupted: %s)",
    async (isInterrupted) => {
      const { source, github, docsPull, send, settle, notes, endings } = await openAsked();
      const interrupt = () =>
        isInterrupted && github.fail({ route: PATCH_PULL, when: "after", ...AN_OUTAGE });
      source.closePull(42);
      const late = source.pullEvent(42, "closed");
      interrupt();
      await settle();
      expect([docsPull.state, notes(), await endings()]).toEqual([
        "closed",
        [saying("closing this too")],
        { 1: "closed" },
      ]);

      source.reopenPull(42);
      interrupt();
      await settle();
      await send(late);
      expect([docsPull.state, docsPull.draft, notes(), await endings()]).toEqual(["open", true, [], {}]);
      source.merge(42);
      await settle();
      expect(docsPull.draft).toBe(false);
    },
  );

  test("a person's commit keeps the docs PR open", async () => {
    const { source, docsPull, settle, notes, reword } = await openAsked();
    reword(WORK, CLI_PAGE, "Print only errors", "Say little");
    source.closePull(42);
    await settle();
    expect([docsPull.state, notes()]).toEqual(["open", [saying("leaving it open")]]);
    source.reopenPull(42);
    await settle();
    expect(notes()).toEqual([]);
  });

  test("a person who reopens the docs PR has the last word, and so has one who then closes it", async () => {
    const { source, docs, docsPull, settle, notes } = await openAsked();
    source.closePull(42);
    await settle();
    docs.reopenPull(1);
    await settle();
    expect([docsPull.state, notes()]).toEqual(["open", []]);
    docs.closePull(1);
    source.reopenPull(42);
    await settle();
    expect(docsPull.state).toBe("closed");
  });

  test("a docs PR whose branch was deleted says why it cannot reopen, and asking again works", async () => {
    const { source, docs, ask, settle, notes } = await openAsked();
    source.closePull(42);
    await settle();
    docs.deleteBranch(WORK);
    source.reopenPull(42);
    await settle();
    expect(notes().at(-1)).toMatch(/has been deleted[^]*ask/);
    expect(await ask()).toContain(`${DONE}: ${docs.urlOf(2)}`);
  });
});

describe("a docs PR that a person closed", () => {
  test.each(["heard", "missed"])(
    "stays closed through every event until someone asks (%s)",
    async (event) => {
      const stage = await openAsked({ settings: ON_MERGE });
      const { source, docs, ask, settle, notes, endings } = stage;
      const head = docs.head(WORK);
      docs.closePull(1);
      if (event === "missed") stage.missEvents();
      for (const act of [
        () => source.closePull(42),
        () => source.reopenPull(42),
        () => stage.pushToSource(),
        () => stage.reword(TARGET, ...CLASH),
        () => source.merge(42),
      ]) {
        act();
        expect(await settle()).toBe(0);
      }
      expect([docs.pulls, docs.head(WORK), notes()]).toMatchObject([[{ state: "closed" }], head, []]);
      expect(await ask()).toContain(`${DONE}: ${docs.urlOf(2)}`);
      expect([docs.hasConflict(2), await endings()]).toEqual([false, { 1: "closed" }]);
    },
  );

  test.each(["a request", "an update", "a conflict"])(
    "during the run for %s is left as it was",
    async (cause) => {
      const { source, docs, ask, settle, duringRun, pushToSource, reword } = await openAsked();
      const [head, { body }] = [docs.head(WORK), docs.pulls[0]];
      duringRun(() => docs.closePull(1));
      reword(TARGET, ...CLASH);
      pushToSource();
      if (cause === "a request") expect(await ask()).toContain("no longer open");
      if (cause === "an update") source.merge(42);
      await settle();
      expect([docs.pulls, docs.head(WORK)]).toMatchObject([[{ state: "closed", body }], head]);
    },
  );

  test("comes back with their commit when someone asks, though no edit is left to make", async () => {
    const { docs, ask, reword } = await openAsked();
    reword(WORK, CLI_PAGE, "Print only errors", "Say little");
    docs.closePull(1);
    expect(await ask()).toContain(`${DONE}: ${docs.urlOf(2)}`);
    expect(docs.diff(TARGET, WORK)).toMatch(/--dry-run[^]*Say little/);
  });

  test("is followed again once they reopen it", async () => {
    const { source, docs, docsPull, settle, pushToSource, endings } = await openAsked();
    docs.closePull(1);
    const head = pushToSource();
    source.merge(42);
    await settle();
    docs.reopenPull(1);
    await settle();
    expect([docsPull, await endings()]).toMatchObject([{ draft: false, body: saying(head) }, {}]);
  });
});

test("a merge is on record as untouched or changed, squashed or not", async () => {
  const { docs, ask, settle, addFlag, reword, endings } = await openAsked();
  await ask(undefined, { pull: addFlag("force") });
  await ask(undefined, { pull: addFlag("init") });
  reword(docs.pulls[1].head.branch, "docs/index.md", "# ", "# About ");
  await ask('@docNerd revise Add the line "Try it." to docs/getting-started.md', { repo: docs, pull: 3 });
  // Each merge puts the others' summary caches in conflict, and docNerd's own merges are no change.
  for (const number of [2, 3, 1]) {
    docs.merge(number, { squash: number !== 3 });
    await settle();
  }
  expect(await endings()).toEqual({ 1: "merged-untouched", 2: "merged-changed", 3: "merged-changed" });
});
