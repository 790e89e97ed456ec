import { expect, test } from "vitest";
import { AN_OUTAGE, COMMENTS, openFollowing, RESTORING, saying, START } from "./following-stage.ts";
import { ASK, CLI_PAGE, TARGET } from "./stage.ts";

async function openRolling() {
  const settings = { watch: { on_merge: "rolling" }, branches: { by_base: { main: TARGET } } };
  const stage = await openFollowing({ settings });
  return {
    ...stage,
    /** Merges a pull request for each flag, and docNerd then hears of the last one first. */
    land(...flags: Parameters<typeof stage.addFlag>[0][]) {
      for (const flag of flags) stage.source.merge(stage.addFlag(flag));
      return stage.settle();
    },
    read: (path: string, pull = 1) => stage.docs.read(stage.docs.pulls[pull - 1].head.sha, path),
  };
}

test("merges gather in one docs PR, at once or in turn, each with its evidence and its reply", async () => {
  const { source, docs, ask, settle, land, read, notes, replies, addFlag } = await openRolling();
  source.merge(addFlag("init", { title: "Tidy" }));
  await land("force", "resume");
  source.merge(42);
  await settle();

  expect(docs.pulls).toMatchObject([
    { draft: false, title: "Docs: updates from acme/larder", labels: ["documentation"] },
  ]);
  expect(docs.pulls[0].body).toMatch(
    /pull\/45: .*\n.*pull\/44: .*\n.*pull\/42: [^]*draft\)\n\n- \*\*Breaking/,
  );
  expect([read(RESTORING), read(CLI_PAGE)]).toEqual([
    expect.stringMatching(/--force[^]*--resume/),
    saying("--jobs"),
  ]);
  expect(notes()).toEqual([45, 44, 42].map((pull) => saying(`Edits for ${source.urlOf(pull)}`)));
  expect([44, 45, 42].map(replies)).toEqual(Array(3).fill([saying(docs.urlOf(1))]));
  expect(await ask("@docNerd status", { pull: 43 })).not.toContain(docs.urlOf(1));
});

test("an interrupted attempt adds its edits once", async () => {
  const { docs, github, land, read, notes, duringRun } = await openRolling();
  for (const flag of ["force", "resume"] as const) {
    duringRun(() => github.fail({ route: `POST ${COMMENTS}`, ...AN_OUTAGE }));
    await land(flag);
  }
  expect([read(RESTORING).match(/Pass `/g).length, notes().length]).toEqual([2, 2]);
  expect(docs.pulls).toMatchObject([{ labels: ["documentation"] }]);
  expect(docs.log(docs.pulls[0].head.sha)).toHaveLength(docs.log(TARGET).length + 2);
});

test.each([
  ["merged", "before"],
  ["merged", "during"],
  ["closed", "during"],
])("once it is %s, %s the next run, that run starts a new one", async (state, when) => {
  const { docs, land, read, duringRun, missEvents, endings } = await openRolling();
  await land("force");
  const end = () => (state === "merged" ? docs.merge(1, { squash: true }) : docs.closePull(1));
  if (when === "during") duringRun(end);
  else end();
  missEvents();
  await land("resume");
  expect(docs.pulls).toMatchObject([
    { state },
    { state: "open", body: expect.not.stringContaining("--force") },
  ]);
  expect([docs.hasConflict(2), read(RESTORING, 2).includes("--force")]).toEqual([false, state === "merged"]);
  expect([docs.pulls[0].body, read(RESTORING, 2)]).toEqual([
    expect.not.stringContaining("--resume"),
    saying("--resume"),
  ]);
  expect(await endings()).toEqual({ 1: state === "merged" ? "merged-untouched" : "closed" });
});

test("a conflict is redone for each change to that page, and the rest stays, revisions too", async () => {
  const { docs, ask, settle, land, read, notes, commit, messages } = await openRolling();
  await land("force", "init", "resume");
  const revised = await ask(`@docNerd revise Add the line "Try it." to ${START}`, { repo: docs, pull: 1 });
  expect([revised, read(START)]).toEqual([saying("Revised in"), saying("Try it.")]);
  const [start, said, calls] = [read(START), notes().length, messages.calls.length];

  commit(TARGET, { [RESTORING]: "# Getting files back\n\nRun `larder restore`.\n" });
  await settle();
  expect([docs.hasConflict(1), read(START), notes().length]).toEqual([false, start, said]);
  expect(read(RESTORING)).toMatch(/^# Getting files back[^]*--force[^]*--resume[^]*Run `larder restore`/);
  expect(JSON.stringify(messages.calls.slice(calls))).not.toContain("`--init` is new");
});

test("a change whose edits the target no longer needs leaves the list", async () => {
  const { source, docs, settle, land, commit } = await openRolling();
  await land("force", "init");
  commit(TARGET, { [RESTORING]: "# Restoring\n\nPass `--force` to force. It is quick.\n" });
  await settle();
  expect(docs.hasConflict(1)).toBe(false);
  expect([43, 44].map((pull) => docs.pulls[0].body.includes(source.urlOf(pull)))).toEqual([false, true]);
});

test("a pull request with a docs PR of its own stays out, and a later one starts from the target's new text", async () => {
  const { source, docs, ask, settle, land, read, reword } = await openRolling();
  await land("force");
  await ask(ASK);
  source.merge(42);
  reword(TARGET, START, "# ", "# On ");
  expect(await settle()).toBe(0);
  await land("init");
  expect(docs.pulls).toMatchObject([{ body: expect.not.stringContaining("pull/42") }, { draft: false }]);
  expect([docs.hasConflict(1), read(START)]).toEqual([
    false,
    expect.stringMatching(/^# On .*\n\nPass `--init`/),
  ]);
});
