import { expect, test } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import { triageReply, writerReply } from "../../sandbox/script.ts";
import { CLI_PAGE, ERROR, settings, TARGET, WORK } from "./stage.ts";
import { GUIDE, obliging, openTalk, REVISE, TIP, TROUBLE, WORKING } from "./talk-stage.ts";

const REPLY = "POST /repos/{owner}/{repo}/pulls/{pull_number}/comments/{comment_id}/replies";
const triage = (call) =>
  call.prompt.includes("add a tip") ? triageReply([{ path: CLI_PAGE }]) : story.triage();

async function openDocsPull({ script, ...options } = {}) {
  const stage = await openTalk({ ...options, script: { triage, ...script } });
  await stage.ask();
  const { docs } = stage;
  const { number } = docs.pulls[0];
  const review = (body, place) => docs.reviewComment(number, { author: "maintainer", body, ...place });
  const thread = ({ payload }) =>
    docs
      .reviewComments(number)
      .flatMap(({ inReplyTo, body }) => (inReplyTo === payload.comment.id ? body : []));
  return { ...stage, number, review, thread };
}

test("a comment adds one commit, once, and it survives asking again", async () => {
  const { ask, docs, number, sendThrice, interruptNextRun, replies, tipsIn, commits, promptsOf } =
    await openDocsPull();
  interruptNextRun();
  await sendThrice(docs.comment(number, { author: "maintainer", body: REVISE }));
  expect(replies(docs, number)).toEqual([
    expect.stringContaining(WORKING),
    expect.stringContaining(`${docs.urlOf(number)}/commits/${docs.head(WORK)}`),
  ]);
  expect([commits(), tipsIn(), tipsIn(GUIDE), promptsOf("review").length]).toEqual([2, 1, 0, 2]);
  expect(replies()).toHaveLength(2);

  expect(await ask()).toContain(docs.urlOf(number));
  expect([commits(), tipsIn(), docs.pulls.length]).toEqual([2, 1, 1]);
  expect(await ask(REVISE)).toContain(docs.urlOf(number));
});

test("a review comment, or a reply to one, revises that line's page and is answered in its thread", async () => {
  const { docs, number, review, thread, send, sendThrice, interruptNextRun, tipsIn, commits, ...stage } =
    await openDocsPull();
  const onLine = review(REVISE, { path: TROUBLE, line: 5 });
  const remark = review("This reads oddly.", { path: GUIDE, line: 7 });
  const reply = review(REVISE, { inReplyTo: remark.payload.comment.id });
  interruptNextRun(REPLY);
  await sendThrice(reply);
  await send(remark);
  await sendThrice(onLine);

  const answer = [expect.stringContaining(WORKING), expect.stringContaining("Revised in")];
  expect([thread(onLine), thread(remark)]).toEqual([answer, [REVISE, ...answer]]);
  expect([commits(), tipsIn(TROUBLE), tipsIn(GUIDE), tipsIn()]).toEqual([3, 1, 1, 0]);
  expect(stage.promptsOf("write").at(-1)).toContain("+Larder retries a failed copy 5 times");
  expect([stage.promptsOf("triage").length, docs.comments(number)]).toEqual([1, []]);

  const onCache = review(REVISE, { path: "DOCNERD_CACHE.yml", line: 1 });
  await send(onCache);
  expect(thread(onCache).at(-1)).toContain("I changed nothing");
  expect(commits()).toBe(3);
});

test("a revision keeps to its own docs PR, though a group has its branch's name", async () => {
  const source = settings(`branches: { groups: { ${TARGET}: [${TARGET}, core/v7.0] } }`);
  const { onDocs, docs, tipsIn } = await openDocsPull({ source });
  const other = docs.pulls[1].head.sha;
  await onDocs(REVISE);
  expect([tipsIn(), docs.pulls[1].head.sha]).toEqual([1, other]);
});

test("a rolling docs PR takes a revision, and sends a correction to its source", async () => {
  const { source, docs, send, onDocs } = await openTalk({
    source: settings(`watch: { on_merge: rolling }\nbranches: { by_base: { main: ${TARGET} } }`),
    script: { triage },
  });
  source.merge(42, { by: "maintainer" });
  await send(source.pullEvent(42, "closed"));
  expect(await onDocs(REVISE)).toContain("Revised in");
  expect(docs.read(docs.pulls[0].head.sha, CLI_PAGE)).toContain(TIP);
  expect(await onDocs(`@docNerd wrong page ${GUIDE}`)).toContain("several sources");
});

test("a damaging edit is withheld, and a writer that declines says why", async () => {
  const damage = { find: "# Command line", replace: "# Command line\n\n```sh\nSee [tips](gone.md)." };
  const write = (call) => {
    if (call.prompt.includes("badly")) return writerReply({ why: "As asked.", edits: [damage] });
    return call.prompt.includes("about tapes")
      ? writerReply({ why: "Larder has no tapes." })
      : obliging(call);
  };
  const { onDocs, commits } = await openDocsPull({ script: { write } });
  expect(await onDocs(`${REVISE} badly`)).toMatch(new RegExp(`${ERROR}[^]*was withheld`));
  expect(await onDocs(`${REVISE} about tapes`)).toMatch(/^I changed nothing[^]*Larder has no tapes/);
  expect(commits()).toBe(1);
});

test("without write access to the source, or with no open docs PR, nothing is spent", async () => {
  const { ask, onDocs, say, docs, number, review, thread, send, messages, commits } = await openDocsPull({
    docs: { collaborators: { maintainer: "write", editor: "write" } },
  });
  messages.calls.length = 0;
  expect(await onDocs(REVISE, { author: "editor" })).toContain("write access to the source repository");
  const onLine = review(REVISE, { author: "stranger", path: TROUBLE, line: 5 });
  await send(onLine);
  expect(thread(onLine)).toEqual([expect.stringContaining("write access")]);

  // The event that tells of this never comes.
  docs.closePull(number);
  expect((await say(REVISE, { repo: docs, pull: number })).map(({ body }) => body)).toEqual([
    expect.stringContaining("no longer open"),
  ]);
  await send(docs.pullEvent(number, "closed"));
  expect(await ask(REVISE)).toContain("nothing to revise");
  expect([messages.calls, commits()]).toEqual([[], 1]);

  docs.reopenPull(number);
  expect(await onDocs(REVISE)).toContain("Revised in");
});

test("on a public docs PR, all that could quote a private source is said on the source", async () => {
  const { onDocs, source, docs, number, replies, tipsIn } = await openDocsPull({ source: { private: true } });
  expect(await onDocs(REVISE)).toContain(source.urlOf(42));
  expect(replies().at(-1)).toMatch(new RegExp(`${docs.urlOf(number)}[^]*A tip was wanted`));
  expect(tipsIn()).toBe(1);
  await onDocs(`@docNerd wrong page ${TROUBLE}`);
  expect(replies().at(-1)).toContain("I took back");
  await onDocs("@docNerd status");

  source.commit("main", settings("policy: { branches: secret/* }"));
  await onDocs(REVISE);
  expect(replies().at(-1)).toContain("`secret/*`");
  source.commit("main", settings("allow_new_files: secret"));
  expect(await onDocs(REVISE)).toContain(source.urlOf(42));
  expect(replies().at(-1)).toContain("allow_new_files");

  const messages = docs.log(WORK).map(({ message }) => message);
  expect([...replies(docs, number), docs.pulls[0].body, ...messages].join("\n")).not.toMatch(
    /src\/|--threads|Rename|wanted|secret|allow_new/,
  );
});

test("a private docs PR gets the whole answer, and its public source none of it", async () => {
  const { onDocs, replies } = await openDocsPull({ docs: { private: true } });
  expect(await onDocs(REVISE)).toContain(CLI_PAGE);
  expect(await onDocs("@docNerd wrong page docs/guides/troubleshoting.md")).toContain(TROUBLE);
  expect(await onDocs("@docNerd status")).toContain(TARGET);
  expect(replies()).toHaveLength(2);
});
