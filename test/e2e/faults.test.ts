import { expect, test } from "vitest";
import { isDuplicated, isLost, tracesOf } from "../../bench/faults/audit.ts";
import { STORES, trialOn } from "../../bench/faults/faults.ts";
import { APP } from "../../sandbox/github/state.ts";
import { openStage, WORK } from "./stage.ts";

const TIMEOUT_MS = 150_000;

test.concurrent.for(STORES)(
  "crashes and faults lose and duplicate nothing on %s",
  { timeout: TIMEOUT_MS + 30_000 },
  async (store, { expect, skip }) => {
    const result = await trialOn(store, { requests: 6, seed: 1, timeoutMs: TIMEOUT_MS });
    if (!result) return skip("PostgreSQL is not installed.");
    expect(result).toMatchObject({ lost: [], duplicated: [], isDrained: true });
    expect(result.kills).toBeGreaterThan(1);
    expect(result.failedDeliveries).toBeGreaterThan(0);
    expect(result.serverErrors + result.droppedReplies).toBeGreaterThan(0);
    expect(result.brokenStreams + result.modelErrors).toBeGreaterThan(0);
  },
);

test("the count sees a loss and a duplicate", async () => {
  const stage = await openStage();
  const verdict = () => [isLost, isDuplicated].map((judge) => judge(tracesOf(stage, 42)));
  expect(verdict()).toEqual([true, false]);
  const reply = await stage.ask();
  expect(verdict()).toEqual([false, false]);
  stage.docs.commit(WORK, { files: { "docs/again.md": "Again" } });
  expect(verdict()).toEqual([false, true]);
  stage.source.comment(42, { author: APP.login, body: reply });
  expect(tracesOf(stage, 42)).toMatchObject({ acknowledgements: 1, results: 2, pulls: 1, commits: 2 });
});
