import { expect, test } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import { verdictReply, writerReply, type ScriptCall } from "../../sandbox/script.ts";
import { ASK, CLI_PAGE, DONE, openStage, TARGET, WORK } from "./stage.ts";

const NOTE = "docs/note.md";
const byHand = { files: { [NOTE]: "# By hand\n" }, author: "maintainer" };

/** Leaves alone the pages that have their edits already. */
function write(call: ScriptCall) {
  const isDone = /raise that with `--jobs`|\| `--jobs <n>` \||failed copy 5 times\b(?! instead)/;
  return isDone.test(call.prompt)
    ? writerReply({ why: "It is up to date.", already: [1, 2, 3] })
    : story.write(call);
}

/** Edits one more line, whatever the page holds by then. */
function writeMore(call: ScriptCall) {
  if (call.count === 0) return story.write(call);
  const edits = call.path === CLI_PAGE ? [{ find: "| `--quiet` |", replace: "| `--quiet`  |" }] : [];
  return writerReply({ why: "A second look.", documents: [1], edits });
}

test("the same edits make no second commit or PR", async () => {
  const { ask, docs } = await openStage();
  await ask();
  const head = docs.head(WORK);
  expect(await ask()).toContain("already has my edits");
  expect([docs.head(WORK), docs.pulls.length]).toEqual([head, 1]);
});

test("the PR follows a target that moved, with no force", async () => {
  const { ask, docs } = await openStage();
  await ask();
  const head = docs.head(WORK);
  const target = docs.commit(TARGET, byHand);
  expect(await ask()).toContain("I updated the open PR");
  expect(docs.log(WORK)[0]?.parents).toEqual([head, target]);
  expect(docs.diff(TARGET, WORK)).not.toContain(NOTE);
  expect(docs.pulls).toHaveLength(1);
});

test.each(["commit", "amend"])("a person's %s is kept", async (kind) => {
  const { ask, docs } = await openStage({ script: { write: writeMore } });
  await ask();
  const amend = { from: TARGET, message: docs.log(WORK)[0]?.message };
  const theirs = docs.commit(WORK, { ...byHand, ...(kind === "amend" && amend) });
  expect(await ask()).toContain("I updated the open PR");
  expect(docs.log(WORK)[0]?.parents).toEqual([theirs]);
  expect(docs.read(WORK, NOTE)).toBe("# By hand\n");
  expect(docs.pulls.map(({ body }) => body)).toEqual([expect.stringContaining("not mine")]);
});

test("a push in the middle of a run is kept", async () => {
  let push: (() => void) | undefined;
  const review = () => {
    push?.();
    push = undefined;
    return verdictReply();
  };
  const { ask, docs } = await openStage({ script: { write: writeMore, review } });
  await ask();
  push = () => docs.commit(WORK, byHand);
  expect(await ask()).toContain(DONE);
  expect(docs.log(WORK)[1]?.author.name).toBe("maintainer");
  expect(docs.read(WORK, NOTE)).toBe("# By hand\n");
});

test("after a merge, docs that are complete get no new PR", async () => {
  const { ask, docs } = await openStage({ script: { write } });
  await ask();
  docs.merge(1);
  expect(await ask()).toContain("The docs already cover this change");
  expect(docs.pulls).toHaveLength(1);
});

test("after a merge, further edits get a new PR of one commit", async () => {
  const { ask, docs } = await openStage({ script: { write: writeMore } });
  await ask();
  const merge = docs.merge(1);
  expect(await ask()).toContain(docs.urlOf(2));
  expect(docs.log(WORK)[0]?.parents).toEqual([merge]);
});

test("an earlier docNerd's open PR is taken over", async () => {
  const { ask, docs, source } = await openStage();
  docs.commit(WORK, { ...byHand, from: TARGET });
  docs.openPull({ title: "Docs", body: source.urlOf(42), author: "maintainer", head: WORK, base: TARGET });
  expect(await ask()).toContain(`${DONE}: ${docs.urlOf(1)}`);
  expect(docs.read(WORK, NOTE)).toBeDefined();
  expect(docs.pulls).toHaveLength(1);
});

test("two source repositories with one PR number each keep their own docs PR", async () => {
  const { ask, docs, github } = await openStage();
  const repo = github.createRepo("acme/pantry", { collaborators: { maintainer: "write" } });
  repo.commit("flags", { files: { "src/cli.ts": "// --jobs replaces --threads\n" } });
  repo.openPull({ number: 42, title: "Jobs", author: "maintainer", head: "flags" });
  for (let round = 0; round < 2; round++) {
    expect(await ask()).toContain(docs.urlOf(1));
    expect(await ask(ASK, { repo })).toContain(docs.urlOf(2));
  }
  expect(docs.pulls).toHaveLength(2);
});
