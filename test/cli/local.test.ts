import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import { startMessages } from "../../sandbox/messages/server.ts";
import { scriptedModel } from "../../sandbox/script.ts";
import { commitAll, docnerd, git, localFixture, scratch, write } from "../support/cli.ts";

const read = (folder, path) => readFileSync(join(folder, path), "utf8");
const REFERENCE = "docs/reference/cli.md";

it("analyzes a change in a repository with no work tree", async () => {
  const { source, docs } = localFixture();
  const bare = scratch();
  git(source, "clone", "--bare", ".", bare);
  const { status, stdout } = await docnerd([
    "analyze",
    "--source",
    bare,
    "--base",
    "main~1",
    "--docs",
    docs,
    "--json",
  ]);
  const { docsNeeded, changes, pages } = JSON.parse(stdout);
  expect([status, docsNeeded]).toEqual([0, true]);
  expect(changes).toContainEqual(
    expect.objectContaining({
      kind: "flag-renamed",
      name: "--jobs",
      before: "--threads",
      file: "src/cli.ts",
      line: 10,
    }),
  );
  expect(pages.slice(0, 2).map(({ path }) => path)).toContain(REFERENCE);
  expect(pages[0].evidence.join()).toContain("--threads");
});

it("follows the settings' path mappings and ignore globs", async () => {
  const settings = "path_mappings:\n  src/**: docs/index.md\nsite:\n  ignore: docs/guides/**\n";
  const { change } = localFixture({ ".github/docnerd.yml": settings });
  const { pages } = JSON.parse((await docnerd(["analyze", ...change, "--json"])).stdout);
  expect(pages.filter(({ path }) => path.includes("guides"))).toEqual([]);
  expect(pages.find(({ path }) => path === "docs/index.md").evidence.join()).toContain("src/");
});

it("finds the stale lines, fixes them with no model, and leaves the changelog", async () => {
  const { change, docs } = localFixture();
  const before = await docnerd(["check", ...change, "--json"]);
  expect(before.status).toBe(1);
  expect(JSON.parse(before.stdout).findings).toContainEqual({
    check: "renamed-name",
    path: REFERENCE,
    line: 13,
    message: expect.stringContaining("--jobs"),
  });

  const preview = await docnerd(["fix", ...change, "--no-model", "--dry-run"]);
  expect(preview.stdout).toContain("+| `--jobs <n>`");
  expect(read(docs, REFERENCE)).toContain("--threads");

  const { stdout, stderr } = await docnerd(["fix", ...change]);
  expect(stderr).toContain("ANTHROPIC_API_KEY is not set");
  expect(stdout).toMatch(/`--dry-run`.* is added\.\n.*It needs a writer/);
  expect(read(docs, REFERENCE)).toContain("| `--jobs <n>` | `4` |");
  expect(read(docs, REFERENCE)).toContain("| `--retries <n>` | `5` |");
  expect(read(docs, "docs/guides/large-backups.md")).not.toContain("--threads");
  expect(read(docs, "docs/changelog.md")).toContain("--threads");
  expect((await docnerd(["check", ...change])).stdout).not.toContain("--threads");
});

it("has Claude write the rest, and saves the narrative", async () => {
  const messages = await startMessages({ respond: scriptedModel(story) });
  onTestFinished(() => messages.close());
  const { change, docs } = localFixture();
  const cwd = scratch();
  expect((await docnerd(["fix", ...change], { env: messages.env, cwd })).status).toBe(0);
  expect(read(docs, REFERENCE)).toContain("`--dry-run`");
  expect(existsSync(join(cwd, ".docnerd/pr_change_narrative.md"))).toBe(true);
});

it("names the cause of bad input, with status 2", async () => {
  const { source, docs } = localFixture();
  const [shallow, empty] = [scratch(), scratch()];
  git(source, "clone", "--depth=1", `file://${source}`, shallow);
  for (const [args, cause] of [
    [["--source", source, "--base", "nope", "--docs", docs], /"nope" is not in/],
    [["--source", shallow, "--base", "HEAD~1", "--docs", docs], /shallow clone.*--unshallow/],
    [["--source", source, "--base", "HEAD~1", "--docs", empty], /no MkDocs site/],
    [["--source", empty, "--base", "HEAD~1", "--docs", docs], /not a git repository/],
    [["--source", source], /--base/],
  ] as const) {
    expect(await docnerd(["analyze", ...args])).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(cause),
    });
  }
});

it("prints resolved settings without their credentials, and refuses broken ones", async () => {
  const cwd = scratch({
    "a.yml": "llm:\n  api_key: hunter2\nbranch_prefx: x\n",
    "b.yml": "allow_new_files: 7\n",
  });
  const { stdout, stderr } = await docnerd(["config", "a.yml"], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({
    llm: { api_key: "[redacted]" },
    doc_review_loop: { max_rounds: 5 },
  });
  expect(stderr).toContain("branch_prefix");
  expect(await docnerd(["config", "b.yml"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("b.yml"),
  });
});

it("backtests a repository's own history", async () => {
  const source = scratch({
    "mkdocs.yml": "site_name: x\n",
    "docs/cache.md": "# Cache\n\nThe cache evicts old entries.\n",
    "docs/login.md": "# Login\n\nUse a password.\n",
    "app.py": "",
  });
  git(source, "init");
  commitAll(source, "Start");
  write(source, {
    "app.py": "def evict_cache(): pass\n",
    "docs/cache.md": "# Cache\n\nCall `evict_cache`.\n",
  });
  commitAll(source, "Evict the cache on demand");
  const { stdout } = await docnerd(["backtest", "--source", source]);
  expect(stdout).toMatch(/1 {2}docs\/cache\.md[^]*Over 1 commit\n +100%/);
});
