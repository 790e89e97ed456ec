import { expect, test } from "vitest";
import { APP_PERMISSIONS } from "../../sandbox/github/state.ts";
import { settings } from "./stage.ts";
import { EVERYTHING, openWatched, STALE } from "./watch-stage.ts";

const FAILED = { conclusion: "neutral", title: "The docs could not be checked" };
const FILES = "GET /repos/{owner}/{repo}/pulls/{pull_number}/files";

test.each([
  [{ more: { branches: {} } }, "no MkDocs site on `main`"],
  [{ more: { branches: { by_base: { main: "core/v9" } } } }, "no branch `core/v9`"],
  [{ docs: { installed: false } }, "not installed"],
  [{ more: { branches: {} }, docs: { private: true } }, "It is private"],
  [{ source: settings("watch:\n  check: true\n  blocking: perhaps\n") }, "watch.blocking"],
  [{ source: settings("watch:\n  check: true\n [") }, "settings cannot be used"],
])("the check concludes, and does not block, with %j", async (options, cause) => {
  const { check } = await openWatched({ check: true, blocking: true }, options);
  expect(await check()).toMatchObject({ ...FAILED, summary: expect.stringContaining(cause) });
});

test.each(["rules_path: [", "watch:\n  check: false\n  blocking: perhaps\n"])(
  "broken settings that ask for no check get none: %j",
  async (yaml) => {
    const { writesFor, source } = await openWatched({}, { source: settings(yaml) });
    expect(await writesFor(source.pullEvent(42, "opened"))).toEqual([]);
  },
);

test("with no check run, the comment tells of a failure", async () => {
  const { send, source } = await openWatched({ comment: true }, { docs: { installed: false } });
  await send(source.pullEvent(42, "opened"));
  expect(source.comments(42)[0].body).toContain("not installed");
});

test("a passing fault is outlasted, and a lost answer adds no second run", async () => {
  const { check, github, source } = await openWatched(EVERYTHING);
  github.fail({ route: FILES, times: 6 });
  github.fail({ route: "POST /repos/{owner}/{repo}/check-runs", when: "after" });
  expect((await check()).title).toBe(STALE);
  expect([source.checkRuns().length, source.comments(42).length]).toEqual([1, 1]);
});

test("the check concludes when GitHub keeps failing, and keeps the labels and the comment", async () => {
  const { check, github, source, pull } = await openWatched(EVERYTHING);
  await check();
  github.fail({ route: FILES, times: Infinity });
  expect(await check()).toMatchObject({ ...FAILED, summary: expect.stringContaining("GitHub is failing") });
  expect(source.comments(42)[0].body).toContain(STALE);
  expect(pull.labels).toHaveLength(4);
});

test("the check concludes when the job gives up", async () => {
  const { check, github } = await openWatched(EVERYTHING);
  github.fail({ route: "POST /repos/{owner}/{repo}/issues/{issue_number}/labels", times: Infinity });
  expect(await check()).toMatchObject({ ...FAILED, summary: expect.stringContaining("so I stopped") });
});

test.each([false, true])("without Checks, a comment has the report (watch.comment: %s)", async (comment) => {
  const { check, send, writesFor, github, source } = await openWatched({ check: true, comment });
  github.setPermissions("acme", { ...APP_PERMISSIONS, checks: undefined });
  const opened = source.pullEvent(42, "opened");
  await send(opened);
  expect(source.comments(42)).toMatchObject([
    { body: expect.stringMatching(/5 stale lines[^]*Checks: write/) },
  ]);
  expect(await writesFor(opened)).toMatchObject([{ status: 403 }]);

  github.setPermissions("acme", APP_PERMISSIONS);
  expect((await check()).title).toBe(STALE);
  expect(source.comments(42).map(({ body }) => body.includes("Checks: write"))).toEqual(
    comment ? [false] : [],
  );
});

test("without Actions, it reports at once and says why", async () => {
  const { check, github } = await openWatched(
    { check: true, wait_for: { workflow: "CI" } },
    { source: { private: true } },
  );
  github.setPermissions("acme", { ...APP_PERMISSIONS, actions: undefined });
  expect(await check()).toMatchObject({
    title: STALE,
    summary: expect.stringMatching(/did not wait.*Actions: read/),
  });
});

test("without leave to label or comment, the check says so", async () => {
  const { check, github, source } = await openWatched(EVERYTHING);
  github.setPermissions("acme", { ...APP_PERMISSIONS, pull_requests: "read" });
  await check();
  expect((await check()).summary).toMatch(/could not label.*Pull requests: write[^]*could not comment/);
  expect(source.checkRuns()).toHaveLength(1);
});
