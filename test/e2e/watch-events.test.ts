import { expect, test } from "vitest";
import { EVERYTHING, LABELS, openWatched, STALE } from "./watch-stage.ts";

test("nothing is watched until it is turned on, nor once the pull request is closed", async () => {
  const { writesFor, source, github } = await openWatched({});
  const opened = source.pullEvent(42, "opened");
  expect(await writesFor(opened)).toEqual([]);
  expect(github.requests.filter(({ path }) => path.includes("/pulls/"))).toEqual([]);
  source.commit("main", { files: { ".github/docnerd.yml": "watch: { check: true }" } });
  source.closePull(42);
  expect(await writesFor(opened)).toEqual([]);
});

test("a pull request cannot configure its own check", async () => {
  const { check, source } = await openWatched({ check: true });
  source.pushToPull(42, { files: { ".github/docnerd.yml": "watch: { check: true, skip_titles: ['*'] }" } });
  expect((await check()).title).toContain("5 stale lines");
});

test("events that come twice, late or from our own labels write nothing", async () => {
  const { check, writesFor, source, messages } = await openWatched(EVERYTHING);
  const opened = source.pullEvent(42, "opened");
  const head = source.pushToPull(42, { files: { "NOTES.txt": "A note." } });
  expect((await check()).commit).toBe(head);
  const workflow = source.setWorkflow(head, { name: "CI", conclusion: "success" });
  expect(await writesFor(opened, opened, source.pullEvent(42, "labeled"), workflow)).toEqual([]);
  expect(messages.calls).toEqual([]);
});

test("a re-run of the check or its suite gives a fresh run, for a fork too", async () => {
  const { check, send, source, propose, flags } = await openWatched({ check: true });
  const { commit } = await check(propose(flags, { author: "stranger", fork: true }));
  await send(source.rerun(source.checkRuns()[0], "maintainer"));
  await send(source.rerunSuite(commit, "maintainer"));
  expect(source.checkRuns(commit)).toHaveLength(3);
});

test("one comment is edited in place, and goes with the labels when the evidence goes", async () => {
  const { send, source, pull } = await openWatched({ comment: true, labels: LABELS });
  const push = (files: Record<string, string>) => {
    source.pushToPull(42, { files });
    return send(source.pullEvent(42, "synchronize"));
  };
  const original = (path: string) => ({ [path]: source.read("main", path) ?? "" });
  await send(source.pullEvent(42, "opened"));
  const [{ id, body }] = source.comments(42);
  expect(body).toContain(STALE);
  expect(pull.labels).toEqual(["cli", ...Object.values(LABELS)]);

  await push({ "src/cli.ts": original("src/cli.ts")["src/cli.ts"].replace("Number, 3", "Number, 5") });
  expect(source.comments(42)).toMatchObject([{ id, body: expect.stringContaining("1 stale line") }]);

  await push({ ...original("src/cli.ts"), ...original("src/backup.ts") });
  expect([source.comments(42), pull.labels, source.checkRuns()]).toEqual([[], ["cli"], []]);
});

test("the override label skips the check and clears the rest, until it is removed", async () => {
  const { check, send, latest, source, pull } = await openWatched(EVERYTHING);
  await check();
  source.label(42, "No-Docs");
  const labeled = source.pullEvent(42, "labeled");
  await send(labeled);
  expect(latest()).toMatchObject({ conclusion: "skipped", summary: expect.stringContaining("`no-docs`") });
  expect([source.comments(42), pull.labels]).toEqual([[], ["cli", "No-Docs"]]);

  source.unlabel(42, "No-Docs");
  await send(source.pullEvent(42, "unlabeled"), labeled);
  expect(latest().title).toBe(STALE);
});

test("the override label is never managed", async () => {
  const { check, pull } = await openWatched({
    check: true,
    labels: { needed: "docs" },
    override_label: "Docs",
  });
  await check();
  expect(pull.labels).toEqual(["cli"]);
});

test("authors, titles and our own docs PRs are skipped", async () => {
  const watch = { check: true, skip_authors: ["Dependabot[bot]"], skip_titles: ["chore*"] };
  const { check, propose, flags } = await openWatched(watch);
  for (const [pull, conclusion, text] of [
    [{ author: "dependabot[bot]" }, "skipped", "skip_authors"],
    [{ title: "Chore(deps): bump a/b" }, "skipped", "skip_titles"],
    [{ author: "docnerd[bot]", head: "docnerd/1-main" }, "skipped", "my own"],
    [{ author: "stranger", head: "docnerd/2-main" }, "neutral", "Stale lines"],
  ] as const) {
    expect(await check(propose(flags, pull))).toMatchObject({
      conclusion,
      summary: expect.stringContaining(text),
    });
  }
});

test.each(["CI", "ci.yml"])("it waits for the workflow %s, on a fork's pull request", async (workflow) => {
  const { check, send, latest, source, propose, flags } = await openWatched({
    ...EVERYTHING,
    wait_for: { workflow },
  });
  const number = propose(flags, { author: "stranger", fork: true });
  const { commit, ...waiting } = await check(number);
  expect(waiting).toMatchObject({
    status: "completed",
    conclusion: "neutral",
    title: `Waiting for \`${workflow}\``,
  });

  await send(source.setWorkflow(commit, { name: "Lint", conclusion: "success" }));
  expect(source.checkRuns()).toHaveLength(1);
  const failed = source.setWorkflow(commit, { name: "CI", conclusion: "failure" });
  await send(failed);
  expect(latest()).toMatchObject({ conclusion: "skipped", title: expect.stringContaining("`failure`") });
  expect(source.comments(number)).toEqual([]);

  await send(source.setWorkflow(commit, { name: "CI", conclusion: "success" }), failed);
  expect(latest().title).toContain("5 stale lines");
});

test("a workflow may end before the pull request is announced, and a new wait keeps the labels", async () => {
  const wait_for = { workflow: "CI", conclusions: ["success", "failure"] };
  const { check, send, source, pull } = await openWatched({ ...EVERYTHING, wait_for });
  await send(source.setWorkflow(pull.head.sha, { name: "CI", conclusion: "failure" }));
  expect((await check()).title).toBe(STALE);
  source.pushToPull(42, { files: { "NOTES.txt": "A note." } });
  expect((await check()).title).toContain("Waiting");
  expect([source.comments(42).length, pull.labels.length]).toEqual([1, 4]);
});

test("it waits for every leg of a job's matrix", async () => {
  const { check, send, latest, source, pull } = await openWatched({ check: true, wait_for: { job: "test" } });
  for (const name of ["test (20)", "test (22)", "test-docs"]) source.setCheck(pull.head.sha, { name });
  await check();
  await send(source.setCheck(pull.head.sha, { name: "test (20)", conclusion: "success" }));
  expect(latest().title).toBe("Waiting for `test`");
  await send(source.setCheck(pull.head.sha, { name: "test (22)", conclusion: "success" }));
  expect(latest().title).toBe(STALE);
});
