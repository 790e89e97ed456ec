import { expect, test } from "vitest";
import { ASK, CLI_PAGE, DONE, ERROR, settings, TARGET } from "./stage.ts";
import { GUIDE, openTalk, TROUBLE, WORKING } from "./talk-stage.ts";

const OLD = "core/v7.0";
const OLD_WORK = "docnerd/42-core-v7.0";
const BOTH = `@docNerd, doc for ${TARGET}, ${OLD}`;
const NO_BRANCH = "I couldn't find that branch";

test("each branch is edited against its own pages, from one narrative, whatever becomes of the others", async () => {
  const { write, sendThrice, docs, replies, promptsOf, edited } = await openTalk();
  docs.commit(OLD, { files: { [CLI_PAGE]: `${docs.read(OLD, CLI_PAGE)}\nOnly in 7.0.\n`, [TROUBLE]: null } });
  await sendThrice(write(`@docNerd, doc for core/v7.2, ${TARGET}, main, ${OLD}`));

  expect(docs.pulls.map(({ base }) => base.branch)).toEqual([TARGET, OLD]);
  expect([edited(), edited(OLD, OLD_WORK)]).toEqual([
    [GUIDE, TROUBLE, CLI_PAGE],
    [GUIDE, CLI_PAGE],
  ]);
  expect(docs.read(OLD_WORK, CLI_PAGE)).toMatch(/--jobs[^]*Only in 7\.0/);
  expect(promptsOf("narrative")).toHaveLength(1);
  expect(replies()).toEqual([expect.stringContaining(WORKING), expect.any(String)]);
  expect(replies()[1].split(/^## /m).slice(1)).toEqual([
    expect.stringMatching(`^\`core/v7.2\`\\s+${NO_BRANCH}.*Did you mean`),
    expect.stringContaining(`${DONE}: ${docs.urlOf(docs.pulls[0].number)}`),
    expect.stringMatching(`^\`main\`\\s+${ERROR}[^]*no MkDocs site`),
    expect.stringContaining(`${DONE}: ${docs.urlOf(docs.pulls[1].number)}`),
  ]);
});

test("an attempt that is cut short after its commits leaves one of each, and pays once", async () => {
  const { ask, interruptNextRun, docs, commits, promptsOf, replies } = await openTalk();
  interruptNextRun();
  expect((await ask(BOTH)).match(/It edits 3 pages/g)).toHaveLength(2);
  expect([docs.pulls.length, commits(), replies().length]).toEqual([2, 1, 2]);
  expect(promptsOf("narrative")).toHaveLength(1);
});

test("groups, `auto` and Mike's names resolve where the settings make them certain", async () => {
  const { ask, source, docs, messages } = await openTalk();
  expect(await ask("@docNerd, doc for latest")).toMatch(
    /alias for version `7\.1`.*Did you mean `core\/v7\.1`/,
  );
  expect(await ask("@docNerd, doc for 7.0")).toMatch(/a Mike version.*Did you mean `core\/v7\.0`/);
  source.commit("main", settings("branches: { by_base: { develop: core/v7.1 }, groups: { sdks: unity/* } }"));
  expect(await ask("@docNerd, doc for auto, sdks")).toMatch(/base branch `main`[^]*matches no branch/);
  expect(messages.calls).toEqual([]);

  const branches = { groups: { core: "core/*" }, by_base: { main: OLD }, versions: { "7.*": "core/v7.*" } };
  source.commit("main", settings(JSON.stringify({ branches })));
  const targets = () => docs.pulls.map(({ base }) => base.branch);
  expect(await ask("@docNerd, doc for latest")).toContain(`\`${TARGET}\``);
  expect(targets()).toEqual([TARGET]);
  expect(await ask("@docNerd, doc for auto")).toContain(`\`${OLD}\``);
  expect(targets()).toEqual([TARGET, OLD]);
  expect((await ask(`@docNerd, doc for core, latest, ${OLD}`)).match(/already has my edits/g)).toHaveLength(
    2,
  );
});

test("guidance reaches the writer, and is kept for that branch's later runs, but a preview's is not", async () => {
  const { ask, promptsOf, messages } = await openTalk();
  const heard = async (body) => {
    messages.calls.length = 0;
    await ask(body);
    return [...new Set(promptsOf("write").map((prompt) => prompt.match(/Mention \w+/g)?.join() ?? ""))];
  };
  expect(await heard(`${ASK}. Mention laptops.`)).toEqual(["Mention laptops"]);
  expect(await heard(`@docNerd preview for ${TARGET}\n\nMention tapes.`)).toEqual([
    "Mention laptops,Mention tapes",
  ]);
  expect(await heard(ASK)).toEqual(["Mention laptops"]);
  expect(await heard(`@docNerd, doc for ${OLD}`)).toEqual([""]);
});

test("a preview shows each branch's diff, and writes nothing to the docs repository", async () => {
  const { write, sendThrice, replies, github } = await openTalk();
  await sendThrice(write(`@docNerd preview for ${TARGET}, ${OLD}`));
  expect(replies()).toHaveLength(2);
  expect(replies()[1].match(/^\+\| `--jobs <n>`/gm)).toHaveLength(2);
  expect(replies()[1]).not.toContain(DONE);
  expect(github.requests.filter(({ method, path }) => method !== "GET" && path.includes("-docs/"))).toEqual(
    [],
  );
});

test("a public source is told nothing of private docs that the asker did not type", async () => {
  const { ask, replies, docs, write, startHeld, server } = await openTalk({
    source: settings("branches: { groups: { all: core/* } }\npolicy: { branches: core/v* }"),
    docs: { private: true },
  });
  docs.setBranch("core/secret", TARGET);
  docs.setBranch("core/v9-secret", "main");
  await ask("@docNerd preview for all");
  await ask("@docNerd, doc for latest, auto");
  const letGo = await startHeld(write("@docNerd, doc for all"));
  const progress = replies().at(-1);
  letGo();
  await server.idle();
  expect(replies().at(-1).match(new RegExp(DONE, "g"))).toHaveLength(2);
  expect(await ask("@docNerd status")).toContain(docs.urlOf(docs.pulls[1].number));
  expect([progress, ...replies()].join("\n")).not.toMatch(/\.md|v7\.\d|secret|Files to copy/);
  expect(await ask(BOTH)).toContain(`## \`${OLD}\``);
});
