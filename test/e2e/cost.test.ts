import { expect, test } from "vitest";
import { measureCost } from "../../bench/cost/measure.ts";
import { tokensIn } from "../../sandbox/messages/models.ts";
import { stageOf } from "../../sandbox/script.ts";
import { commitAll, git, localFixture } from "../support/cli.ts";
import { CLI_PAGE, openStage, TARGET } from "./stage.ts";

/** As after `git clone`: a work tree whose docs branch is only a remote-tracking one. */
function fixtureCase(edit) {
  const { source, docs } = localFixture();
  git(docs, "init", "-b", "main");
  commitAll(docs, "Start");
  git(docs, "update-ref", `refs/remotes/origin/${TARGET}`, "HEAD");
  return { source, commit: "HEAD", docs, branch: TARGET, edit };
}

test("a one-line edit keeps to its calls and requests, and takes fewer when warm", async () => {
  const { cold, warm } = await measureCost(fixtureCase(CLI_PAGE));
  expect(cold.modelCalls).toBeLessThanOrEqual(6);
  expect(cold.editOutputChars).toBeGreaterThan(0);
  expect(cold.editOutputChars).toBeLessThan(1000);
  expect(cold.githubRequests).toBeLessThanOrEqual(34);
  expect(warm.modelCalls).toBeLessThanOrEqual(cold.modelCalls);
  expect(warm.githubRequests).toBeLessThan(cold.githubRequests);
});

test("a page that the site lacks is not picked", async () => {
  const { cold } = await measureCost(fixtureCase("docs/absent.md"));
  expect(cold.editOutputChars).toBe(0);
});

test("every page after the first reads its whole system prompt from the cache", async () => {
  const { ask, messages } = await openStage();
  await ask();
  const [first, ...others] = messages.calls.filter((call) => stageOf(call) === "write");
  const cacheRead = first.system.reduce((tokens, text) => tokens + tokensIn(text), 0);
  expect(first.usage.cacheWrite).toBe(cacheRead);
  expect(others.map(({ usage }) => usage)).toMatchObject(Array(2).fill({ cacheRead, cacheWrite: 0 }));
});
