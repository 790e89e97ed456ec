import { expect, test } from "vitest";
import { BUTTON_ID } from "../../src/jobs/watch/check-key.ts";
import { CLI_PAGE, TARGET } from "./stage.ts";
import { EVERYTHING, openWatched, STALE } from "./watch-stage.ts";

test("the check gives stale lines, their source, the score and a button, with no model call", async () => {
  const { check, source, docs, messages, pull } = await openWatched({ check: true });
  const run = await check();
  expect(run).toMatchObject({ name: "docNerd", status: "completed", conclusion: "neutral", title: STALE });
  expect(run.summary).toContain(
    `/blob/${docs.head(TARGET)}/${CLI_PAGE}?plain=1#L13): \`\` | \`--threads <n>\``,
  );
  expect(run.summary).toContain(`/blob/${pull.head.sha}/src/cli.ts#L10)`);
  expect(run.summary).toMatch(
    /\*\*Breaking\.\*\*[^]*`@docNerd, doc for core\/v7\.1`[^]*Likeliest pages[^]*\*\*\+5\*\*/,
  );
  expect(run.summary).not.toContain("changelog");
  expect(run.annotations).toContainEqual(
    expect.objectContaining({ path: "src/cli.ts", start_line: 10, title: "4 stale lines in the docs" }),
  );
  expect(run.actions).toMatchObject([{ identifier: BUTTON_ID }]);
  expect([messages.calls, source.comments(42), pull.labels]).toEqual([[], [], ["cli"]]);
});

test("only stale lines block, and only when asked to", async () => {
  const { check, propose, source } = await openWatched({ check: true, blocking: true });
  expect((await check()).conclusion).toBe("failure");
  const cli = source.read("main", "src/cli.ts") ?? "";
  const added = propose({
    "src/cli.ts": cli.replace(".action(backup)", '.option("--fast", "hurry").action(backup)'),
  });
  expect(await check(added)).toMatchObject({ conclusion: "neutral", title: "Docs are likely needed" });
  const tidy = await check(propose({ "logo.png": "\0" }));
  expect(tidy).toMatchObject({ conclusion: "success", title: "No docs seem needed" });
  expect(tidy.summary).toContain("`logo.png`: binary");
});

test("a removal is annotated on the nearest line that survives, and a deleted file not at all", async () => {
  const { check, propose, source } = await openWatched({ check: true });
  const cli = source.read("main", "src/cli.ts") ?? "";
  const removed = await check(
    propose({ "src/cli.ts": `// One\n// Two\n${cli.replace(/.*--exclude.*\n/, "")}` }),
  );
  expect(removed.annotations).toMatchObject([{ path: "src/cli.ts", start_line: 14 }]);
  expect(removed.summary).toMatch(/\/files#diff-[0-9a-f]{64}L12\)/);
  const deleted = await check(propose({ "src/cli.ts": null }));
  expect(deleted.title).toContain("stale lines");
  expect(deleted.annotations).toEqual([]);
});

test("the button opens a docs PR, whose edits then count, until it is closed", async () => {
  const { check, latest, send, source, docs, pull } = await openWatched(EVERYTHING);
  await check();
  await send(source.clickButton(source.checkRuns()[0], BUTTON_ID, "maintainer"));
  const [{ number }] = docs.pulls;
  expect(latest()).toMatchObject({ conclusion: "success", actions: [] });
  expect(latest().summary).toContain(docs.urlOf(number));
  expect(pull.labels).toEqual(["cli", "breaking"]);

  docs.closePull(number);
  await send(docs.pullEvent(number, "closed"));
  expect(latest()).toMatchObject({ title: STALE, actions: [{ identifier: BUTTON_ID }] });
});

test("a docs PR that has merged still counts", async () => {
  const { ask, check, send, docs } = await openWatched({ check: true });
  await ask();
  const [{ number }] = docs.pulls;
  docs.merge(number);
  await send(docs.pullEvent(number, "closed"));
  expect(await check()).toMatchObject({
    conclusion: "success",
    summary: expect.stringContaining("has merged"),
  });
});

test("what people said of an earlier pull request shows among the likeliest pages", async () => {
  const { ask, check, propose, flags } = await openWatched({ check: true });
  await ask();
  await ask("@docNerd missed page docs/guides/troubleshooting.md");
  expect((await check(propose(flags))).summary).toMatch(/troubleshooting\.md.*\b42\b/);
});

test("docs beside the code are judged at the pull request's head", async () => {
  const files = {
    "mkdocs.yml": "site_name: Larder",
    "docs/index.md": "# Larder\n\nRun `larder backup --threads 2`.\n",
  };
  const more = { target_repo: { name: "larder" }, branches: {} };
  const { check, source } = await openWatched({ check: true }, { source: { files }, more });
  expect((await check()).title).toContain("1 stale line");
  source.pushToPull(42, { files: { "docs/index.md": files["docs/index.md"].replace("threads", "jobs") } });
  expect(await check()).toMatchObject({
    conclusion: "success",
    title: expect.stringContaining("Docs are written"),
  });
});

test("each docs branch is judged, and a missing one stops no other", async () => {
  const branches = { groups: { core: "core/*" }, by_base: { main: ["core", "core/v9"] } };
  const { summary } = await (await openWatched({ check: true }, { more: { branches } })).check();
  expect(summary).toMatch(
    /no branch `core\/v9`[^]*Stale lines on `core\/v7\.0`[^]*Stale lines on `core\/v7\.1`/,
  );
  expect(summary).toContain("doc for core/v7.0, core/v7.1`");
});

test("with no docs branch for the base, it says how to name one", async () => {
  const { check } = await openWatched({ check: true }, { more: { branches: { by_base: { dev: TARGET } } } });
  const run = await check();
  expect(run).toMatchObject({ conclusion: "neutral", actions: [] });
  expect(run.summary).toMatch(/### Breaking changes[^]*`branches\.by_base`/);
});

test.each([
  ["a public source", false, "maintainer", false],
  ["an author who cannot read them", true, "stranger", false],
  ["an author who can read them", true, "reader", true],
])("private docs, with %s", async (_, isPrivate, author, isShown) => {
  const stage = await openWatched(EVERYTHING, { source: { private: isPrivate }, docs: { private: true } });
  const number = stage.propose(stage.flags, { author });
  const { title, summary, annotations } = await stage.check(number);
  expect(title).toContain("5 stale lines");
  const said = JSON.stringify([summary, annotations, stage.source.comments(number)[0].body]);
  expect(/\.md|core\/v7|spinning disk/.test(said)).toBe(isShown);
});

test("outside text stays text, secrets stay out, and a huge report fits", async () => {
  const { check, propose, source, docs, github } = await openWatched(EVERYTHING);
  const secret = github.appEnv.WEBHOOK_SECRET;
  const names = Array.from({ length: 150 }, (_, at) => `--old-flag-${at}`);
  const rows = names.map(
    (name) => `\`${name}\` @everyone <!-- docnerd:watch --> ${"字".repeat(50)} ${secret}\n\n`,
  );
  docs.commit(TARGET, { files: { "docs/a (b).md": `# Flags\n\n${rows.join("").repeat(3)}` } });
  source.commit("main", {
    files: { "src/more.ts": names.map((name) => `program.option("${name}");\n`).join("") },
  });
  const number = propose({ "src/more.ts": "program.parse();\n" });
  const { title, summary, annotations } = await check(number);
  expect(title).toContain("450 stale lines");
  expect(annotations).toHaveLength(50);
  expect(summary).toMatch(/a%20%28b%29\.md[^]*- and \d+ more[^]*<\/details>$/);
  expect(summary.replace(/`` .*? ``/g, "")).not.toContain("@everyone");
  expect(summary).not.toContain("<!--");
  expect(summary + source.comments(number)[0].body).not.toContain(secret.slice(0, 12));
});
