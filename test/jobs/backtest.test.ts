import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { backtest } from "../../src/jobs/backtest/backtest.ts";
import { scoresOf } from "../../src/jobs/backtest/scores.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";

const source = mkdtempSync(join(tmpdir(), "backtest-"));
const input = { source, revision: "HEAD", limit: 10, settings: DEFAULT_SETTINGS };

function git(...args: string[]) {
  execFileSync("git", ["-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.com", ...args]);
}

function commit(title: string, files: Record<string, string>) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(source, path)), { recursive: true });
    writeFileSync(join(source, path), text);
  }
  git("add", ".");
  git("commit", "-qm", title);
}

beforeAll(() => {
  git("init", "-q");
  commit("Start", { "src/a.rb": "0\n", "docs/cache.md": "# Cache\n", "docs/zebra.md": "# Zebra\n" });
  commit("Before the site", { "src/a.rb": "1\n", "docs/cache.md": "# Cache\n\nOld.\n" });
  commit("Add the site", { "mkdocs.yml": "site_name: Test\n" });
  commit("Expire the cache", { "src/a.rb": "2\n", "docs/cache.md": "# Cache\n\nExpires.\n" });
  commit("Docs alone", { "docs/cache.md": "# Cache\n\nIt expires.\n" });
  commit("Code alone", { "src/a.rb": "3\n" });
  commit("A new page", { "src/a.rb": "4\n", "docs/new.md": "# New\n" });
  commit("Tidy", { "src/a.rb": "cache\n", "docs/zebra.md": "# Zebra\n\nZebra.\n", "README.md": "Zebra\n" });
});

afterAll(() => rmSync(source, { recursive: true }));

it("replays the commits that changed code and existing pages, blind to their docs", async () => {
  const progress: number[] = [];
  const { cases, scores } = await backtest({ ...input, onProgress: (done) => progress.push(done) });
  expect(cases).toMatchObject([
    { title: "Tidy", edited: ["docs/zebra.md"], first: "docs/cache.md", places: [3] },
    { title: "Expire the cache", edited: ["docs/cache.md"], places: [1] },
  ]);
  expect(scores).toMatchObject({ cases: 2, top1: 0.5, recallAt5: 1 });
  expect(progress).toEqual([1, 2]);
});

it("stops at the limit", async () => {
  expect((await backtest({ ...input, limit: 1 })).cases).toHaveLength(1);
});

it("says so when there is nothing to replay", async () => {
  await expect(backtest({ ...input, revision: "HEAD~5" })).rejects.toThrow("changes both code and");
});

it("counts a page that was not ranked as missed at every depth", () => {
  const scores = scoresOf([[1, null], [7]]);
  expect(scores).toEqual({ cases: 2, top1: 0.5, recallAt5: 0.25, recallAt10: 0.75, recallAt30: 0.75 });
});
