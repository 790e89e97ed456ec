import { expect, test } from "vitest";
import {
  AN_OUTAGE,
  CACHE,
  CLASH,
  model,
  NEW_PAGE,
  openAsked,
  openFollowing,
  outOfOrder,
  REDONE,
  RESTORING,
  saying,
  START,
} from "./following-stage.ts";
import { ASK, CLI_PAGE, ERROR, TARGET, WORK } from "./stage.ts";

const GUIDE = "docs/guides/large-backups.md";

test("a clean move of the target changes nothing, and one that is close is merged with no model call", async () => {
  const { docs, settle, notes, commit, reword } = await openAsked();
  const head = docs.head(WORK);
  commit(TARGET, { "docs/new.md": "# New\n" });
  reword(TARGET, CLI_PAGE, "Replace files", "Write over files");
  expect([await settle(), docs.head(WORK)]).toEqual([0, head]);

  const close = reword(TARGET, GUIDE, "Copy more files", "Copy many files");
  expect([await settle(), docs.log(WORK)[0].parents, notes()]).toEqual([0, [head, close], []]);
  expect(docs.read(WORK, GUIDE)).toMatch(/Copy many files[^]*--jobs 16/);
});

test("a page in conflict is edited again on its new text, on that branch alone, in silence", async () => {
  const { docs, github, ask, settle, notes, replies, reword } = await openFollowing();
  await ask(`${ASK}, core/v7.0`);
  const [head, other] = docs.pulls.map((pull) => pull.head.sha);
  const target = reword(TARGET, ...CLASH);
  expect(docs.hasConflict(1)).toBe(true);
  github.fail({ route: "PATCH /repos/{owner}/{repo}/pulls/{pull_number}", ...AN_OUTAGE });
  await settle();
  expect([docs.hasConflict(1), docs.read(WORK, CLI_PAGE)]).toEqual([false, saying(REDONE)]);
  expect([docs.log(WORK)[0].parents, docs.pulls[1].head.sha]).toEqual([[head, target], other]);
  expect([docs.pulls[0].draft, notes(), replies().length]).toEqual([true, [], 2]);
});

test.each(["first run", "redo"])("a target that moves during the %s is caught up with", async (run) => {
  const { docs, github, server, ask, settle, duringRun, reword } = await openFollowing();
  const move = () => {
    reword(TARGET, CLI_PAGE, "Times to retry", "How often to retry");
    return github.deliver(server.webhookUrl, docs.pushEvent(TARGET));
  };
  if (run === "first run") duringRun(move);
  await ask();
  if (run === "redo") {
    duringRun(move);
    reword(TARGET, ...CLASH);
    await settle();
  }
  expect([docs.hasConflict(1), docs.read(WORK, CLI_PAGE)]).toEqual([false, saying("`5` | How often")]);
});

test("docs PRs that share only the summary cache keep every entry, with no model call", async () => {
  const { docs, ask, settle, addFlag, notes } = await openAsked();
  await ask(ASK, { pull: addFlag("force") });
  await ask(ASK, { pull: addFlag("init") });
  // First both sides have added the file, and then both have changed it.
  for (const number of [1, 2]) {
    docs.merge(number, { squash: number === 2 });
    expect(docs.hasConflict(3)).toBe(true);
    expect([await settle(), docs.hasConflict(3), notes(3)]).toEqual([0, false, []]);
  }
  docs.merge(3);
  for (const page of [CLI_PAGE, RESTORING, START]) expect(docs.read(TARGET, CACHE)).toContain(`  ${page}:\n`);
});

test("a summary cache that the target broke is left as the target has it", async () => {
  const { docs, settle, commit } = await openAsked();
  commit(TARGET, { [CACHE]: "files: [" });
  expect([await settle(), docs.hasConflict(1), docs.read(WORK, CACHE)]).toEqual([0, false, "files: ["]);
});

test.each([false, true])(
  "a new page keeps its place in the navigation (a person's commit: %s)",
  async (byHand) => {
    const { docs, ask, settle, addFlag, commit } = await openFollowing();
    await ask(ASK, { pull: addFlag("verify") });
    const work = docs.pulls[0].head.branch;
    if (byHand) commit(work, { "README.md": "Hello.\n" });
    const added = /^\+( +- .*verifying.md\n)/m.exec(docs.diff(TARGET, work))[1];
    const nav = docs
      .read(work, "mkdocs.yml")
      .replace(added, added.replace(/- .*/, "- Pruning: guides/pruning.md"));
    commit(TARGET, { "mkdocs.yml": nav, "docs/guides/pruning.md": "# Pruning\n" });
    expect(docs.hasConflict(1)).toBe(true);
    await settle();
    expect([docs.hasConflict(1), docs.read(work, NEW_PAGE)]).toEqual([false, saying("--verify")]);
    expect(docs.read(work, "mkdocs.yml").match(/pruning.md|verifying.md/g)).toHaveLength(2);
  },
);

test.each(["deleted", "renamed"])("a page that the target %s does not come back", async (what) => {
  const { docs, settle, commit } = await openAsked();
  const moved = { "docs/guides/speed.md": docs.read(TARGET, GUIDE) };
  commit(TARGET, { [GUIDE]: null, ...(what === "renamed" && moved) });
  await settle();
  expect([docs.hasConflict(1), docs.read(WORK, GUIDE)]).toEqual([false, undefined]);
  expect(docs.read(WORK, CLI_PAGE)).toContain("--dry-run");
  if (what === "renamed") expect(docs.read(WORK, "docs/guides/speed.md")).toContain("--jobs 16");
});

test("a docs PR whose edits have all reached the target is closed", async () => {
  const { docs, docsPull, settle, notes, commit } = await openAsked();
  const pages = [CLI_PAGE, GUIDE, "docs/guides/troubleshooting.md"];
  commit(TARGET, Object.fromEntries(pages.map((page) => [page, docs.read(WORK, page)])));
  expect([await settle(), docsPull.state, notes()]).toEqual([0, "closed", [saying("no longer changes")]]);
});

test.each([false, true])(
  "a redo that fails says so, is paid for once, and loses nothing (a person's commit: %s)",
  async (byHand) => {
    let isBroken = false;
    const write = (call) => (isBroken ? outOfOrder() : model.write(call));
    const { docs, ask, settle, notes, replies, commit, reword } = await openAsked({ script: { write } });
    const head = byHand ? commit(WORK, { "README.md": "Hello.\n" }) : docs.head(WORK);
    isBroken = true;
    reword(TARGET, ...CLASH);
    await settle();
    commit(TARGET, { "docs/new.md": "# New\n" });
    expect([await settle(), docs.head(WORK), notes()]).toEqual([0, head, [saying("could not redo")]]);
    expect(replies().slice(2)).toEqual([saying(ERROR)]);
    isBroken = false;
    await ask();
    expect([docs.hasConflict(1), docs.read(WORK, CLI_PAGE), notes()]).toEqual([false, saying(REDONE), []]);
  },
);
