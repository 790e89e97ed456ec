import { expect, test } from "vitest";
import { APP_PERMISSIONS } from "../../sandbox/github/state.ts";
import { ASK, DONE, settings, TARGET } from "./stage.ts";
import { GUIDE, openTalk, REVISE, WORKING } from "./talk-stage.ts";

const PREVIEW = `@docNerd preview for ${TARGET}`;
const HEAD = "backup-flags";
const collaborators = { maintainer: "write", second: "write", third: "write", reader: "read" };

async function openGoverned(yaml, { source, ...options } = {}) {
  const stage = await openTalk({ ...options, source: { collaborators, ...source, ...settings(yaml) } });
  /** The rules that a request is refused for. A refusal is the only reply, and costs nothing. */
  async function unmet(body = ASK, how = {}) {
    const calls = stage.messages.calls.length;
    const replies = (await stage.say(body, how)).map((reply) => reply.body);
    expect(replies).toEqual([expect.not.stringContaining(WORKING)]);
    expect(stage.messages.calls).toHaveLength(calls);
    return replies[0].match(/^- .*/gm);
  }
  return { ...stage, unmet };
}

const rules = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test("a refusal lists every rule that is not met, each once", async () => {
  const { unmet } = await openGoverned(`
policy: { branches: sdk/*, approvals: 1, passing_ci: true, runs_per_day: 0, runs_per_person_per_day: 0 }
budget: { max_month_dollars: 0 }`);
  expect(await unmet(`${ASK}, core/v7.0`)).toEqual(
    rules(
      "policy.branches",
      "policy.approvals",
      "policy.passing_ci",
      "runs_per_day",
      "per_person",
      "max_month",
    ),
  );
});

test("a branch that may not be targeted does not stop one that may", async () => {
  const { ask, unmet, docs } = await openGoverned(`policy: { branches: ${TARGET}, runs_per_day: 1 }`);
  expect(await unmet("@docNerd preview for core/v7.0")).toEqual(rules("policy.branches"));
  expect(await ask(`@docNerd, doc for core/v7.0, ${TARGET}`)).toMatch(
    new RegExp(`${DONE}[^]*## \`core/v7.0\`[^]*policy.branches`),
  );
  expect(docs.pulls.map(({ base }) => base.branch)).toEqual([TARGET]);
});

test("only standing approvals of people with write access count, and previews and follow-ups need none", async () => {
  const { ask, onDocs, unmet, source } = await openGoverned("policy: { approvals: 2 }");
  for (const author of ["second", "second", "third", "reader", "stranger"])
    source.review(42, { author, state: "APPROVED" });
  source.review(42, { author: "third", state: "CHANGES_REQUESTED" });
  expect(await unmet()).toEqual(rules("asks for 2 approvals.* has 1"));
  expect(await ask(PREVIEW)).toContain("This is a preview");
  expect(await ask(`@docNerd wrong page ${GUIDE}`)).not.toContain(DONE);

  source.review(42, { author: "third", state: "APPROVED" });
  expect(await ask()).toContain(DONE);
  source.review(42, { author: "third", state: "DISMISSED" });
  expect(await onDocs(REVISE)).toContain("Revised in");
  expect(await unmet()).toEqual(rules("policy.approvals"));
});

test("CI must have passed on the latest commit", async () => {
  const { ask, unmet, source } = await openGoverned("policy: { passing_ci: true }");
  source.setCheck(HEAD, { name: "test", conclusion: "success" });
  source.pushToPull(42, { files: { "src/more.ts": "export {};\n" } });
  expect(await unmet()).toEqual(rules("none has reported"));
  source.setCheck(HEAD, { name: "test `@everyone`", conclusion: "failure" });
  source.setCheck(HEAD, { name: "lint", conclusion: "skipped" });
  source.setStatus(HEAD, { context: "deploy", state: "pending" });
  expect(await unmet()).toEqual(rules("Failed: `` test `@everyone` ``\\. Still running: `deploy`"));

  source.setCheck(HEAD, { name: "test `@everyone`", conclusion: "success" });
  source.setStatus(HEAD, { context: "deploy", state: "success" });
  expect(await ask()).toContain(DONE);
});

test("without the permissions that CI needs, that rule says so, and all else works", async () => {
  const { ask, unmet, source, github } = await openGoverned("policy: { passing_ci: true }", {
    source: { private: true },
  });
  for (const [lacking, named] of [
    ["checks", "Checks: read"],
    ["statuses", "Commit statuses: read"],
  ]) {
    github.setPermissions("acme", { ...APP_PERMISSIONS, [lacking]: undefined });
    expect(await unmet()).toEqual(rules(`policy.passing_ci.*${named}`));
  }
  github.setPermissions("acme", { metadata: "read", contents: "write", pull_requests: "write" });
  source.commit("main", settings("policy: { runs_per_day: 5 }"));
  expect(await ask()).toContain(DONE);
});

test("each branch is a run, and neither a redelivery, a second attempt nor a refusal is another", async () => {
  const { ask, onDocs, unmet, write, sendThrice, interruptNextRun, replies } = await openGoverned(
    "policy: { runs_per_day: 3, runs_per_person_per_day: 2 }",
  );
  interruptNextRun();
  await sendThrice(write(`${ASK}, core/v7.0`));
  expect(replies().at(-1)).toContain(DONE);
  expect(await unmet(PREVIEW)).toEqual(rules("per_person.*You have had 2"));
  expect(await unmet(`${ASK}, core/v7.0`, { author: "second" })).toEqual(
    rules("runs_per_day.*has had 2.*2 more"),
  );
  expect(await onDocs(REVISE, { author: "second" })).toContain("Revised in");
  expect(await onDocs(REVISE, { author: "third" })).toContain("policy.runs_per_day");
  expect(await ask("@docNerd status")).toContain("is open");
});

test("a run that a merge starts is held to the rules, but not to the quota of whoever merged", async () => {
  const { source, send, replies, messages } = await openGoverned(`
watch: { on_merge: each }
branches: { by_base: { main: ${TARGET} } }
policy: { approvals: 1, runs_per_person_per_day: 0 }`);
  source.merge(42, { by: "maintainer" });
  await send(source.pullEvent(42, "closed"));
  expect(replies().map((reply) => reply.match(/^- .*/gm))).toEqual([rules("policy.approvals")]);
  expect(messages.calls).toEqual([]);
});

test("two pull requests cannot both take the last run", async () => {
  const { source, send, write, docs } = await openGoverned("policy: { runs_per_day: 1 }");
  source.setBranch("copy", HEAD);
  const { number } = source.openPull({ head: "copy", title: "Again", author: "maintainer" });
  await send(write(ASK), source.comment(number, { author: "second", body: ASK }));
  expect(docs.pulls).toHaveLength(1);
});

test("settings cannot raise the operator's ceiling", async () => {
  const env = { DOCNERD_MAX_MONTH_DOLLARS: "0" };
  const { unmet } = await openGoverned("budget: { max_month_dollars: 100 }", { env });
  expect(await unmet()).toEqual(rules("DOCNERD_MAX_MONTH_DOLLARS"));
});

test("a month's remainder caps a run, and once it is spent nothing starts", async () => {
  const price = { input: 20, output: 1 };
  const env = { DOCNERD_PRICES: JSON.stringify({ "claude-sonnet-5-5": price, "claude-haiku-5-5": price }) };
  const { ask, unmet, source } = await openGoverned("", { env });
  const spent = Number(/\$([\d.]+)/.exec(await ask())[1]);
  source.commit("main", settings(`budget: { max_month_dollars: ${spent + 0.02} }`));
  expect(await ask(PREVIEW)).toMatch(/0\.02 left for this month.*budget\.max_month_dollars/);
  source.commit("main", settings(`budget: { max_month_dollars: ${spent - 0.01} }`));
  expect(await unmet()).toEqual(rules("budget.max_month_dollars.*has spent"));
});
