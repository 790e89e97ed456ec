import { expect, test } from "vitest";
import { openOperated } from "./operator-stage.ts";
import { ASK, CLI_PAGE, settings, TARGET, WORK } from "./stage.ts";

const isWrite = ({ method, path }) => method !== "GET" && path.includes("/repos/");

test("the log tells who asked, what was decided and why, and every write", async () => {
  const { ask, entries, github, docs, source, send, store, env } = await openOperated();
  await ask(`${ASK}, core/v9\nMention ${env.WEBHOOK_SECRET}.`);

  const [asked] = await entries();
  expect(asked).toMatchObject({
    event: "asked",
    actor: "maintainer",
    action: "doc",
    repository: "acme/larder",
    pull: 42,
  });
  expect(asked.detail.branches).toEqual([TARGET, "core/v9"]);
  const [published, missing] = await entries({ event: "decided" });
  expect(published).toMatchObject({
    action: "published",
    detail: { commit: docs.head(WORK), docsPull: docs.urlOf(1) },
  });
  expect(published.detail.why.join()).toContain(`Documented in ${CLI_PAGE}`);
  expect(missing).toMatchObject({ action: "missing", detail: { branch: "core/v9" } });

  const wrote = await entries({ event: "wrote" });
  expect(wrote).toHaveLength(github.requests.filter(isWrite).length);
  expect(wrote.find(({ action }) => action === "files").detail.paths).toContain(CLI_PAGE);
  expect(wrote.find(({ action }) => action === "branch").detail.sha).toBe(docs.head(WORK));

  source.merge(42);
  await send(source.pullEvent(42, "closed"));
  expect((await entries()).slice(-2)).toMatchObject([
    { event: "decided", action: "ready" },
    { event: "wrote", detail: { request: "markPullRequestReadyForReview" } },
  ]);
  expect(JSON.stringify(await entries())).not.toContain(env.WEBHOOK_SECRET);
  expect(await store.audit.verify()).toMatchObject({ kind: "intact" });
});

test("refusals are on record, without a stranger's words", async () => {
  const { ask, entries } = await openOperated({ source: settings("policy: { approvals: 1 }") });
  await ask(`${ASK}\nBuy my things.`, { author: "stranger" });
  await ask();
  expect(JSON.stringify(await entries())).not.toContain("Buy");
  expect((await entries({ action: "refused" })).map(({ detail }) => detail.why)).toEqual([
    [expect.stringContaining("stranger has no write access")],
    [expect.stringContaining("policy.approvals")],
  ]);
});

test("a job that is tried again asks and decides once, and a write with no answer is marked so", async () => {
  const { ask, entries, github } = await openOperated();
  github.fail({ route: "POST /repos/{owner}/{repo}/git/trees", status: 502, times: 4 });
  github.fail({ route: "POST /repos/{owner}/{repo}/pulls", when: "after" });
  await ask();
  const all = await entries();
  expect(all.filter(({ event }) => event !== "wrote").map(({ action }) => action)).toEqual([
    "doc",
    "published",
  ]);
  expect(all.filter(({ action }) => action === "pull request").map(({ detail }) => detail.status)).toEqual([
    "no answer",
  ]);
});
