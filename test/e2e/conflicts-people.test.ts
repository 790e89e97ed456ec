import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import type { SandboxRepo } from "../../sandbox/github/repo.ts";
import { CLASH, openAsked, REDONE, RESTORING, saying, START } from "./following-stage.ts";
import { CLI_PAGE, TARGET, WORK } from "./stage.ts";

const IMAGE = Buffer.from([0x89, 0x50, 0, 0xff, 0xfe]);

function git({ gitDir }: SandboxRepo, ...args: string[]): string {
  const person = ["-c", "user.name=maintainer", "-c", "user.email=maintainer@example.com"];
  return execFileSync("git", [...person, "--git-dir", gitDir, ...args], { encoding: "utf8" }).trim();
}

/** As GitHub's "Update branch" does, unless a commit is given whose files settle the merge. */
function mergeTarget(docs: SandboxRepo, settled?: string): void {
  const [head, target] = [docs.head(WORK), docs.head(TARGET)];
  const tree = settled ? `${settled}^{tree}` : git(docs, "merge-tree", "--write-tree", head, target);
  docs.setBranch(WORK, git(docs, "commit-tree", tree, "-p", head, "-p", target, "-m", "Merge the target"));
}

test("a person's commits of every kind survive one conflict after another", async () => {
  const { docs, settle, notes, commit, reword } = await openAsked();
  commit(WORK, {
    "docs/logo.png": IMAGE,
    [RESTORING]: null,
    [START]: { executable: docs.read(WORK, START) },
  });
  const theirs = reword(WORK, CLI_PAGE, "Replace files", "Write over files");
  reword(TARGET, START, "# ", "# On ");
  for (const [, from, to] of [CLASH, [CLI_PAGE, "Times to retry", "How often to retry"]]) {
    reword(TARGET, CLI_PAGE, from, to);
    await settle();
    expect([docs.hasConflict(1), notes()]).toEqual([false, []]);
  }
  expect(docs.log(WORK).map(({ id }) => id)).toContain(theirs);
  expect(docs.read(WORK, CLI_PAGE)).toMatch(
    /--jobs.*How many[^]*`5` \| How often[^]*--dry-run[^]*Write over/,
  );
  expect([docs.readBytes(WORK, "docs/logo.png"), docs.read(WORK, RESTORING)]).toEqual([IMAGE, undefined]);
  expect([git(docs, "ls-tree", docs.head(WORK), START), docs.read(WORK, START)]).toEqual([
    saying("100755"),
    saying("# On "),
  ]);
});

test('"Update branch" is no obstacle to a later conflict, nor a change to the edits', async () => {
  const { docs, settle, notes, reword, endings } = await openAsked();
  reword(TARGET, CLI_PAGE, "Replace files", "Write over files");
  mergeTarget(docs);
  reword(TARGET, CLI_PAGE, "Write over files", "Overwrite files");
  reword(TARGET, ...CLASH);
  await settle();
  expect([docs.hasConflict(1), docs.read(WORK, CLI_PAGE), notes()]).toEqual([false, saying(REDONE), []]);
  docs.merge(1);
  await settle();
  expect(await endings()).toEqual({ 1: "merged-untouched" });
});

test.each(["the same line", "an amended commit", "a binary file", "a deletion"])(
  "where %s would be lost, docNerd says so once, stops, and carries on once it is settled",
  async (kind) => {
    const { docs, settle, notes, replies, commit, reword } = await openAsked();
    const path = { "a binary file": "docs/logo.png", "a deletion": RESTORING }[kind] ?? CLI_PAGE;
    if (kind === "the same line") reword(WORK, CLI_PAGE, "Files to copy", "Copies to make");
    else if (kind === "an amended commit") {
      const files = { [CLI_PAGE]: docs.read(WORK, CLI_PAGE).replace("Replace files", "Write over files") };
      docs.commit(WORK, { files, from: TARGET, message: docs.log(WORK)[0].message });
    } else commit(WORK, { [path]: kind === "a deletion" ? null : IMAGE });
    const head = docs.head(WORK);
    if (path === CLI_PAGE) reword(TARGET, ...CLASH);
    else commit(TARGET, { [path]: kind === "a deletion" ? "# Restoring\n" : IMAGE.toReversed() });
    expect(await settle()).toBe(0);
    commit(TARGET, { "README.md": "Hello.\n" });
    expect([await settle(), docs.head(WORK), notes(), replies().length]).toEqual([
      0,
      head,
      [saying(`\`${path}\``)],
      2,
    ]);
    expect(docs.comments(1)[0].earlierBodies).toEqual([]);

    const guide = "docs/guides/troubleshooting.md";
    const files = {
      [guide]: docs.read(TARGET, guide).replace("3 times", "5 times"),
      "docs/settled.md": "# Settled\n",
    };
    mergeTarget(docs, docs.commit("scratch", { files, from: TARGET }));
    expect([await settle(), notes()]).toEqual([0, []]);
    if (kind !== "the same line") return;
    reword(TARGET, guide, "gives up", "stops");
    await settle();
    expect([docs.hasConflict(1), notes()]).toEqual([false, []]);
    expect([docs.read(WORK, guide), docs.read(WORK, "docs/settled.md")]).toEqual([
      saying("5 times before it stops"),
      "# Settled\n",
    ]);
  },
);

test("a push during the redo is kept", async () => {
  const { docs, settle, duringRun, reword } = await openAsked();
  duringRun(() => reword(WORK, CLI_PAGE, "Replace files", "Write over files"));
  reword(TARGET, ...CLASH);
  await settle();
  expect(docs.hasConflict(1)).toBe(false);
  expect(docs.read(WORK, CLI_PAGE)).toMatch(/--jobs.*How many[^]*Write over/);
});

test("a revision is carried over by code where it can be, and otherwise asked of the writer again", async () => {
  const { docs, ask, settle, notes, reword } = await openAsked();
  await ask(`@docNerd revise Add the line "Flags come last." to ${CLI_PAGE}`, { repo: docs, pull: 1 });
  reword(TARGET, ...CLASH);
  await settle();
  expect(docs.read(WORK, CLI_PAGE)).toMatch(/Flags come last[^]*--jobs.*How many[^]*--dry-run/);

  reword(TARGET, CLI_PAGE, "# Command line\n", "# Commands\n\nThere are two.\n");
  await settle();
  expect([docs.hasConflict(1), notes().slice(2)]).toEqual([false, []]);
  expect(docs.read(WORK, CLI_PAGE)).toMatch(/^# Commands\n\nFlags come last.\n\nThere are two[^]*--jobs/);
});
