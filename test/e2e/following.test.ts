import { describe, expect, test } from "vitest";
import { narrativeReply, stageOf } from "../../sandbox/script.ts";
import {
  AN_OUTAGE,
  COMMENTS,
  model,
  openAsked,
  openFollowing,
  outOfOrder,
  saying,
} from "./following-stage.ts";
import { ASK, CLI_PAGE, DONE, ERROR, TARGET, WORK } from "./stage.ts";

describe("while the source is open", () => {
  test("the docs PR is a draft, and is ready once the source merges, with no model call", async () => {
    const { source, docs, docsPull, settle, notes, replies } = await openAsked();
    const [head, before] = [docs.head(WORK), replies()];
    expect(docsPull).toMatchObject({ draft: true, body: saying("mark it ready for review") });
    source.merge(42, { squash: true });
    expect(await settle()).toBe(0);
    expect([docsPull.draft, docs.head(WORK), notes(), replies()]).toEqual([false, head, [], before]);

    Object.assign(docsPull, { draft: true });
    docs.commit(TARGET, { files: { "README.md": "Hello.\n" } });
    await settle();
    expect(docsPull.draft, "a person who makes it a draft again is not overruled").toBe(true);
  });

  test.each([
    ["drafts are unavailable", { docs: { drafts: false } }],
    ["the settings say so", { settings: { docs_pr: { draft: false } } }],
  ])("it is an ordinary PR where %s, and still follows", async (_, options) => {
    const { source, docsPull, settle } = await openAsked(options);
    expect(docsPull.draft).toBe(false);
    source.closePull(42);
    await settle();
    expect(docsPull.state).toBe("closed");
  });

  test("one note says that the source has moved on, until someone asks again", async () => {
    const { docs, ask, settle, notes, pushToSource } = await openAsked();
    for (const text of ["One.\n", "Two.\n"]) {
      const head = pushToSource(text);
      expect(await settle()).toBe(0);
      expect(notes()).toEqual([saying(`now at \`${head.slice(0, 7)}\``)]);
    }
    expect(docs.comments(1)[0].earlierBodies).toHaveLength(1);
    await ask();
    expect(notes()).toEqual([]);
  });
});

describe("when the source merges", () => {
  test("before anyone asks, the docs PR is an ordinary one", async () => {
    const { source, docs, ask } = await openFollowing();
    source.merge(42);
    await ask();
    expect(docs.pulls).toMatchObject([{ draft: false }]);
  });

  test("with later commits, each docs PR is updated and then ready, from one narrative", async () => {
    const { source, docs, ask, settle, notes, replies, messages, pushToSource, duringRun } =
      await openFollowing();
    await ask(`${ASK}, core/v7.0`);
    const head = pushToSource();
    source.merge(42);
    let meanwhile;
    duringRun(() => (meanwhile = [docs.pulls.map(({ draft }) => draft), notes(1)]));
    await settle();
    expect(meanwhile).toEqual([[true, true], [saying("I am updating")]]);
    expect(docs.pulls).toMatchObject(Array(2).fill({ draft: false, body: saying(head) }));
    expect(messages.calls.filter((call) => stageOf(call) === "narrative")).toHaveLength(2);
    expect([notes(1), notes(2), replies().length]).toEqual([[], [], 2]);
  });

  test.each(["narrative", "write"])(
    "an update whose %s call fails leaves a draft that says so",
    async (stage) => {
      let isBroken = false;
      const script = { [stage]: (call) => (isBroken ? outOfOrder() : model[stage](call)) };
      const { source, docs, docsPull, ask, settle, notes, replies, pushToSource, commit } = await openAsked({
        script,
      });
      const head = docs.head(WORK);
      pushToSource();
      source.merge(42);
      isBroken = true;
      await settle();
      expect([docsPull.draft, docs.head(WORK), notes()]).toEqual([true, head, [saying("could not update")]]);
      expect(replies().slice(2)).toEqual([expect.stringMatching(`^This merged[^]*${ERROR}`)]);

      commit(TARGET, { "README.md": "Hello.\n" });
      expect(await settle()).toBe(0);
      isBroken = false;
      await ask();
      expect([docsPull.draft, notes()]).toEqual([false, []]);
    },
  );

  test("with nothing left to document, the docs PR is closed, unless code still finds stale lines", async () => {
    for (const isReverted of [true, false]) {
      const narrative = (call) => (call.count === 0 ? model.narrative(call) : narrativeReply([]));
      const { source, docsPull, settle, notes, replies } = await openAsked({ script: { narrative } });
      const revert = isReverted && { "src/cli.ts": source.read("main", "src/cli.ts") };
      source.pushToPull(42, { files: { "NOTES.txt": "More.\n", ...revert } });
      source.merge(42);
      await settle();
      expect([docsPull.state, notes(), replies().slice(2)]).toEqual(
        isReverted
          ? ["closed", [saying("no longer need")], [saying("so I closed")]]
          : ["open", [saying("stays a draft")], [saying("`--threads` of `backup` is renamed")]],
      );
    }
  });

  test("the update keeps a person's commit, and outlasts an interruption", async () => {
    const { source, docs, github, docsPull, settle, notes, pushToSource, reword } = await openAsked();
    github.fail({ route: `POST ${COMMENTS}`, ...AN_OUTAGE });
    reword(WORK, CLI_PAGE, "Print only errors", "Say little");
    pushToSource();
    source.merge(42);
    await settle();
    expect([docsPull.draft, docs.read(WORK, CLI_PAGE), notes()]).toEqual([false, saying("Say little"), []]);
  });

  test("unheard, the next event of any kind makes up for it, even with broken settings", async () => {
    const { source, docsPull, send, settle, missEvents, commit } = await openAsked();
    const late = source.pullEvent(42, "synchronize");
    source.merge(42);
    source.commit("main", { files: { ".github/docnerd.yml": "docs_pr: [" } });
    missEvents();
    commit(TARGET, { "README.md": "Hello.\n" });
    await settle();
    await send(late);
    expect(docsPull).toMatchObject({ state: "open", draft: false });
  });

  test("between two attempts at the first run, the draft still becomes ready", async () => {
    const { source, docs, github, ask, settle, duringRun } = await openFollowing();
    duringRun(() => {
      source.merge(42);
      github.fail({ route: "POST /repos/{owner}/{repo}/pulls", when: "after" });
      github.fail({ route: "GET /repos/{owner}/{repo}/pulls", ...AN_OUTAGE });
    });
    expect(await ask()).toContain(DONE);
    await settle();
    expect(docs.pulls).toMatchObject([{ draft: false }]);
  });

  test("a missing permission is named on the docs PR, until it is granted", async () => {
    const { source, github, docsPull, send, settle, notes } = await openAsked();
    const rest = { metadata: "read", pull_requests: "write", issues: "read" } as const;
    github.setPermissions("acme", { ...rest, contents: "read" });
    source.merge(42);
    await settle();
    expect([docsPull.draft, notes()]).toEqual([true, [saying('"Contents: write" permission')]]);
    github.setPermissions("acme", { ...rest, contents: "write" });
    await send(source.pullEvent(42, "closed"));
    expect([docsPull.draft, notes()]).toEqual([false, []]);
  });
});
