import { expect, test } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import { ASK, CLI_PAGE, DONE, ERROR, onePage, TARGET, WORK } from "./stage.ts";
import { GUIDE, openTalk, START, TROUBLE } from "./talk-stage.ts";

const RESTORING = "docs/guides/restoring.md";

/** Previews another pull request that changes the same files. Returns the reply, and the pages as triage saw them. */
async function previewAnother({ source, ask, promptsOf }) {
  const head = `copy-${source.pulls.length}`;
  source.setBranch(head, "backup-flags");
  const { number } = source.openPull({ head, title: "Again", author: "maintainer" });
  const reply = await ask(`@docNerd preview for core/v7.0`, { pull: number });
  return {
    reply,
    order: [
      ...new Set(
        promptsOf("triage")
          .at(-1)
          .match(/docs\/[\w/-]+\.md/g),
      ),
    ],
  };
}

test("a correction on either pull request changes the docs PR once, and holds when someone asks again", async () => {
  const { ask, onDocs, write, sendThrice, interruptNextRun, replies, edited, commits, tipsIn, docs } =
    await openTalk();
  await ask();
  interruptNextRun();
  await sendThrice(write(`@docNerd wrong page ${GUIDE}`));
  expect(replies().slice(3)).toEqual([expect.stringMatching(`${GUIDE}[^]*${DONE}`)]);
  expect([edited(), commits()]).toEqual([[TROUBLE, CLI_PAGE], 2]);

  expect(await onDocs(`@docNerd missed page ${START}`)).toContain(DONE);
  await ask();
  expect([edited(), tipsIn(START), docs.pulls.length]).toEqual([[START, TROUBLE, CLI_PAGE], 1, 1]);

  await ask(`@docNerd missed page ${GUIDE}, wrong page ${START}`);
  expect(edited()).toEqual([GUIDE, TROUBLE, CLI_PAGE]);
});

test("a page is known by its path, the end of it or its address, and a doubtful name changes nothing", async () => {
  const { ask, docs, messages } = await openTalk({
    docs: { files: { "docs/guides/index.md": "# Guides\n" } },
  });
  expect(await ask(`@docNerd wrong page ${GUIDE}`)).toContain("none to correct");
  await ask(`@docNerd preview for ${TARGET}`);
  messages.calls.length = 0;

  for (const [typed, page] of [
    ["./docs/guides/large-backups.md", GUIDE],
    ["`large-backups.md`", GUIDE],
    ["guides/troubleshooting/", TROUBLE],
    ["docs\\guides\\Troubleshooting.md", TROUBLE],
    [`${GUIDE}:7`, GUIDE],
    [`https://github.com/acme/larder-docs/blob/${TARGET}/${GUIDE}?plain=1#L7`, GUIDE],
    ["https://docs.example.com/7.1/guides/troubleshooting/#a-backup", TROUBLE],
    ["https://docs.example.com/7.1/guides/", "docs/guides/index.md"],
  ])
    expect(await ask(`@docNerd wrong page ${typed}`), typed).toMatch(new RegExp(`^Noted.*\`${page}\``));

  expect(await ask(`@docNerd wrong page ${CLI_PAGE}, restorng.md`)).toContain(
    `Did you mean \`${RESTORING}\`?`,
  );
  expect(await ask("@docNerd missed page index.md")).toMatch(/several pages.*docs\/guides\/index\.md/);
  expect(await ask("@docNerd missed page ../mkdocs.yml")).toContain("no page");
  expect(await ask("@docNerd missed page https://docs.example.com/7.1/gone/")).toContain("no page");
  expect(await ask(`@docNerd wrong page cli.md, missed page ${CLI_PAGE}`)).toContain("both wrong and missed");
  expect([messages.calls, docs.pulls]).toEqual([[], []]);
  expect(await ask()).toContain("It edits 1 page.");
});

test("the docs PR closes when its only page is wrong, and a missed page brings one back", async () => {
  const { ask, onDocs, docs, edited } = await openTalk({ script: onePage });
  await ask(`@docNerd preview for ${TARGET}`);
  await ask(`@docNerd wrong page ${GUIDE}, ${TROUBLE}`);
  await ask();
  expect(await onDocs(`@docNerd wrong page ${CLI_PAGE}`)).toContain("so I closed");
  expect(docs.pulls.map(({ state }) => state)).toEqual(["closed"]);
  expect(await ask(`@docNerd missed page ${START}`)).toContain(DONE);
  expect([docs.pulls.at(-1).state, edited()]).toEqual(["open", [START]]);
});

test("a person's edit to a wrong page stays, and where it cannot, nothing changes", async () => {
  const { ask, docs, interruptNextRun, commits } = await openTalk();
  await ask();
  const files = {
    [GUIDE]: `${docs.read(WORK, GUIDE)}\nBy hand.\n`,
    [TROUBLE]: docs.read(WORK, TROUBLE).replace("5 times", "five times"),
  };
  docs.commit(WORK, { files, author: "maintainer" });
  expect(await ask(`@docNerd wrong page ${GUIDE}`)).toContain("took back");
  expect(await ask("@docNerd status")).toContain("wrote its edits");
  expect(docs.read(WORK, GUIDE)).toBe(`${docs.read(TARGET, GUIDE)}\nBy hand.\n`);

  interruptNextRun();
  await ask(`@docNerd missed page ${START}`);
  expect([commits(), docs.read(WORK, START).match(/small folder/g).length]).toEqual([4, 1]);

  expect(await ask(`@docNerd wrong page ${TROUBLE}`)).toMatch(new RegExp(`${ERROR}[^]*by hand`));
  expect([commits(), docs.read(WORK, TROUBLE)]).toEqual([4, files[TROUBLE]]);
});

test("a docs PR that has ended is not brought back by a correction", async () => {
  const { ask, source, docs, send, messages } = await openTalk();
  await ask(`${ASK}, core/v7.0`);
  docs.closePull(docs.pulls[0].number);
  source.closePull(42);
  await send(source.pullEvent(42, "closed"));
  messages.calls.length = 0;
  expect(await ask(`@docNerd missed page ${START}`)).toMatch(/^Noted[^]*I changed none/);
  expect([docs.pulls.map(({ state }) => state), messages.calls]).toEqual([["closed", "closed"], []]);
});

test("a maintainer's correction moves a later ranking and shows as evidence, and a stranger's does not", async () => {
  const stage = await openTalk();
  const { ask, onDocs } = stage;
  await ask();
  const correction = `@docNerd missed page ${RESTORING}\nwrong page ${START}`;
  expect(await ask(correction, { author: "reader" })).toContain("write access");
  expect(await onDocs(correction, { author: "stranger" })).toContain("write access");
  const before = await previewAnother(stage);
  expect(before.reply).not.toContain("taught me");

  await ask(correction);
  const { reply, order } = await previewAnother(stage);
  expect(order.indexOf(RESTORING)).toBeLessThan(before.order.indexOf(RESTORING));
  expect(order.indexOf(START)).toBeGreaterThan(before.order.indexOf(START));
  expect(reply).toContain(`\`${RESTORING}\`: a maintainer said it was missed for pull request 42`);
  expect(reply).toContain(`\`${START}\`: a maintainer said it was the wrong page for pull request 42`);
});

test("what a merged docs PR finally held teaches too, once", async () => {
  const stage = await openTalk();
  const { ask, docs, sendThrice, send } = stage;
  await ask();
  const { number } = docs.pulls[0];
  const files = { [TROUBLE]: docs.read(TARGET, TROUBLE), [RESTORING]: "# Restoring files\n" };
  docs.commit(WORK, { files, author: "maintainer" });
  const pushed = docs.pullEvent(number, "synchronize");
  docs.merge(number, { squash: true });
  await sendThrice(docs.pullEvent(number, "closed"));
  await send(pushed);

  const { reply } = await previewAnother(stage);
  expect(reply.match(/^- .*(?= for pull request 42)/gm).sort()).toEqual([
    `- \`${GUIDE}\`: its edit was merged`,
    `- \`${RESTORING}\`: a person added it to the merged docs`,
    `- \`${TROUBLE}\`: its edit was dropped from the merged docs`,
    `- \`${CLI_PAGE}\`: its edit was merged`,
  ]);
});

test("a missed page that needs no edit is answered with the writer's reason", async () => {
  const { ask } = await openTalk({ script: { write: story.write } });
  await ask();
  expect(await ask(`@docNerd missed page ${START}`)).toMatch(
    /getting-started\.md` needed no edit.*not affect it/,
  );
});

test("a public source is told no path of private docs", async () => {
  const { ask, docs, replies } = await openTalk({ docs: { private: true } });
  await ask();
  await ask("@docNerd wrong page troubleshoting.md");
  expect(await ask("@docNerd wrong page large-backups.md, missed page restoring.md")).toContain(DONE);
  docs.commit(TARGET, { files: { "mkdocs.yml": "site_name: Site\ndocs_dir: ../secret\n" } });
  expect(await ask("@docNerd wrong page cli.md")).toContain(ERROR);
  expect(replies().join("\n")).not.toMatch(/docs\/\w+\/[\w-]+\.md|troubleshooting|secret|docs_dir|core\//);
});
