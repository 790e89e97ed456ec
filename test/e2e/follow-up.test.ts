import { expect, test } from "vitest";
import { ASK, DONE, settings, TARGET, WORK } from "./stage.ts";
import { openTalk, REVISE, WORKING } from "./talk-stage.ts";

const STATUS = "@docNerd status";
const CANCEL = "@docNerd cancel";

/** Asks while a run is held, when waiting for all work to end would never return. */
async function askMeanwhile(
  { source, deliver, replies },
  body,
  { repo = source, pull = 42, author = "maintainer" } = {},
) {
  const event = repo.comment(pull, { author, body });
  const find = () =>
    replies(repo, pull).find((reply) => reply.includes(`result:${event.payload.comment.id} `));
  await deliver(event);
  await expect.poll(find, { timeout: 40_000 }).toBeDefined();
  return find();
}

test("help is for anyone, fits the place and the phrase, and starts nothing when it is quoted", async () => {
  const { ask, onDocs, source } = await openTalk();
  const help = await ask("@docNerd help", { author: "stranger" });
  expect(help).toMatch(/doc for <branch>[^]*preview for[^]*wrong page[^]*missed page[^]*status[^]*cancel/);
  expect(await ask(help.replace(/<!--.*/, ""))).toBe("");
  await ask();
  expect(await onDocs("@docNerd")).toContain("`@docNerd revise <instruction>`");
  expect(await onDocs(ASK)).toContain(source.urlOf(42));
  source.commit("main", settings("trigger_phrase: /docs"));
  expect(await ask("/docs help")).toContain("`/docs status`");
  expect(await onDocs("/docs status")).toContain("is open");
});

test("status tells of each branch before, during and after its run", async () => {
  const stage = await openTalk();
  const { ask, onDocs, write, startHeld, deliver, server, source, docs, send, sendThrice, replies } = stage;
  await sendThrice(write(STATUS));
  expect(replies()).toEqual([expect.stringContaining("no run")]);
  expect(await ask(STATUS, { author: "reader" })).toContain("write access");

  const letGo = await startHeld(write(`${ASK}, core/v7.0`));
  await deliver(write("@someone, is this right?"));
  await deliver(write(`@docNerd preview for ${TARGET}`));
  expect(await askMeanwhile(stage, STATUS)).toMatch(
    /`core\/v7\.1`.*Reviewing.*\n.*`core\/v7\.0`.*its turn[^]*1 request is waiting/,
  );
  letGo();
  await server.idle();

  const [first, second] = docs.pulls.map(({ number }) => number);
  docs.closePull(second);
  source.pushToPull(42, { files: { "src/more.ts": "export {};\n" } });
  await send(docs.pullEvent(second, "closed"));
  const rows = (await ask(STATUS)).split("\n").slice(0, 2);
  expect(rows).toEqual([
    expect.stringMatching(`${docs.urlOf(first)} is open.*latest commits.*preview.*\\$0\\.\\d+`),
    expect.stringMatching(`${docs.urlOf(second)} was closed.*wrote its edits`),
  ]);
  expect(await onDocs(STATUS)).toContain(rows[0]);
});

test("cancel stops a running and a waiting request, even under broken settings, and a stranger's does not", async () => {
  const stage = await openTalk();
  const { ask, write, startHeld, deliver, sendThrice, replies, source, docs, promptsOf } = stage;
  await startHeld(write(ASK));
  await deliver(write("@docNerd, doc for core/v7.0"));
  expect(await askMeanwhile(stage, CANCEL, { author: "stranger" })).toContain("write access");
  source.commit("main", settings("allow_new_files: perhaps"));
  await sendThrice(write(CANCEL));
  expect(replies()).toEqual([
    expect.stringContaining(`${WORKING}\n\nCancelled.`),
    expect.stringContaining("write access"),
    expect.stringContaining("I cancelled 2 requests"),
  ]);
  expect([docs.branches().includes(WORK), promptsOf("narrative").length]).toEqual([false, 1]);

  source.commit("main", settings(""));
  expect(await ask(STATUS)).toContain("was cancelled");
  expect(await ask(CANCEL)).toContain("Nothing from before");
  expect(await ask()).toContain(DONE);
});

test("a cancel stops what was written before it and nothing after, in whatever order the events come", async () => {
  const { write, send, startHeld, deliver, server, replies, messages } = await openTalk();
  const [request, cancel] = [write(ASK), write(CANCEL)];
  await send(cancel);
  await send(request);
  expect(replies().at(-1)).toContain("later comment cancelled");
  expect(messages.calls).toEqual([]);

  const late = write(CANCEL);
  const letGo = await startHeld(write(ASK));
  await deliver(late);
  await expect.poll(() => replies().at(-1), { timeout: 40_000 }).toContain("before your comment");
  letGo();
  await server.idle();
  expect(replies().at(-1)).toContain(DONE);
});

test("a revision is cancelled from either pull request, also by a cancel that takes two attempts", async () => {
  const { ask, onDocs, docs, startHeld, replies, commits, github } = await openTalk();
  await ask();
  const { number } = docs.pulls[0];
  const revise = () => startHeld(docs.comment(number, { author: "maintainer", body: REVISE }));
  await revise();
  expect(await onDocs(CANCEL)).toContain("I cancelled 1 request");
  await revise();
  github.fail({ route: "POST /repos/{owner}/{repo}/issues/{issue_number}/comments", status: 502, times: 4 });
  expect(await ask(CANCEL)).toContain("Nothing from before");
  expect(replies(docs, number).filter((reply) => reply.includes("Cancelled."))).toHaveLength(2);
  expect(commits()).toBe(1);
});
