import { expect, test } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import { serve } from "../../src/app/serve.ts";
import { cancelRun, retryRun } from "../../src/jobs/control.ts";
import { readOperator } from "../../src/jobs/operator.ts";
import { openOperated } from "./operator-stage.ts";
import { ASK, DONE, ERROR, settings, TARGET } from "./stage.ts";

test("a retry runs again for its own branch only, and only once", async () => {
  let isBroken = true;
  const triage = () => (isBroken ? "not JSON" : story.triage());
  const { ask, runs, controls, server, docs, replies, entries } = await openOperated({ script: { triage } });
  expect(await ask(`${ASK}, core/v7.0`)).toContain(ERROR);
  isBroken = false;
  const failed = (await runs()).find(({ branch }) => branch === TARGET);
  await retryRun(failed, controls);
  await retryRun(failed, controls);
  await server.idle();

  expect(replies().filter((reply) => reply.includes(DONE))).toHaveLength(1);
  expect(docs.pulls.map(({ base }) => base.branch)).toEqual([TARGET]);
  expect(await entries({ actor: "(operator)" })).toMatchObject([{ action: "retry" }]);
  expect(await retryRun((await runs())[0], controls)).toMatchObject({ kind: "refused" });
});

test("a cancelled run writes nothing, its asker is told, and it can be retried", async () => {
  const { promise: released, resolve: release } = deferred();
  const { promise: begun, resolve: begin } = deferred();
  const narrative = async () => {
    begin();
    await released;
    return story.narrative();
  };
  const { deliver, write, runs, controls, server, docs, replies } = await openOperated({
    script: { narrative },
  });
  await deliver(write(ASK));
  await begun;
  expect(await cancelRun((await runs())[0], controls)).toMatchObject({ kind: "done" });
  await server.idle();
  expect(replies()).toEqual([
    expect.stringContaining("Cancelled."),
    expect.stringContaining("Whoever runs docNerd cancelled"),
  ]);
  const [run] = await runs();
  expect([run.outcome, docs.pulls.length]).toEqual(["cancelled", 0]);
  expect(await cancelRun(run, controls)).toMatchObject({ kind: "refused" });

  await retryRun(run, controls);
  await expect.poll(async () => (await runs()).length, { timeout: 30_000 }).toBe(2);
  release();
  await server.idle();
  expect(replies().at(-1)).toContain(DONE);
});

test("a dry run does all but the writes, and takes nothing from the real run that follows", async () => {
  const watching = settings(
    "watch: { check: true, comment: true, labels: { stale: stale } }\nbranches: { by_base: { main: core/v7.1 } }",
  );
  const stage = await openOperated({ source: watching });
  const { ask, github, source, docs, write, runs, store, entries } = stage;
  await ask();
  await stage.server.stop();

  async function serveUntilQuiet(env, events) {
    const server = await serve({ ...stage.env, ...env });
    for (const event of events()) {
      await github.deliver(server.webhookUrl, event);
      await server.idle();
    }
    await server.stop();
  }
  github.requests.length = 0;
  await serveUntilQuiet({ DOCNERD_DRY_RUN: "yes" }, function* () {
    yield write("@docNerd doc for core/v7.0");
    source.pushToPull(42, { files: { "src/more.ts": "export const more = 1;\n" } });
    yield source.pullEvent(42, "synchronize");
    source.merge(42);
    yield source.pullEvent(42, "closed");
  });
  expect(github.requests.filter(({ method, path }) => method !== "GET" && path.includes("/repos/"))).toEqual(
    [],
  );
  expect(docs.pulls.map(({ draft }) => draft)).toEqual([true]);
  const [update, asked] = await runs();
  expect([update.cause, update.outcome, asked.outcome]).toEqual(["update", "previewed", "previewed"]);
  expect((await store.history.run(asked.id)).report.proposal.edits[0].patch).toContain("--jobs");
  expect((await entries()).at(-1).detail.dryRun).toBe(true);

  await serveUntilQuiet({}, () => [source.pullEvent(42, "closed")]);
  expect(docs.pulls.map(({ draft }) => draft)).toEqual([false]);
});

test("a mistyped dry-run switch is not taken for off", () => {
  expect(() => readOperator({ DOCNERD_DRY_RUN: "ture" })).toThrow("true or false");
});

function deferred() {
  let resolve;
  const promise = new Promise((done) => (resolve = done));
  return { promise, resolve };
}
