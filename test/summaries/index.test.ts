import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { startMessages } from "../../sandbox/messages/server.ts";
import { scriptedModel } from "../../sandbox/script.ts";
import { pause } from "../../src/backoff.ts";
import { indexCommand } from "../../src/cli/index-site.ts";
import { lastCommitIn } from "../../src/git/last-commit.ts";
import { parseCache } from "../../src/site/summaries/cache.ts";
import { commitAll, git, scratch, write } from "../support/cli.ts";

vi.mock("../../src/backoff.ts", async (original) => ({ ...(await original()), pause: vi.fn() }));
vi.mock("../../src/cli/terminal.ts", async (original) => ({
  ...(await original()),
  print: vi.fn(),
  warn: vi.fn(),
}));

async function indexable(settings) {
  const messages = await startMessages({ respond: scriptedModel({}) });
  for (const [name, value] of Object.entries(messages.env)) vi.stubEnv(name, value);
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await messages.close();
  });
  const docs = scratch({
    "mkdocs.yml": "site_name: Tool\n",
    ".github/docnerd.yml": JSON.stringify(settings),
    ...Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`docs/p${n}.md`, `# Page ${n}\n`])),
  });
  const saved = () => parseCache(readFileSync(join(docs, "DOCNERD_CACHE.yml"), "utf8"), "").summaries;
  return { docs, saved, calls: messages.calls };
}

test("fills the cache in batches with a pause between, and then only what is stale", async () => {
  const docnerd_cache = { delay_seconds_between_cache_calls: 7 };
  const { docs, saved, calls } = await indexable({ doc_generation: { phased: { docnerd_cache } } });
  expect([await indexCommand({ docs }), calls.length, saved().size]).toEqual([0, 3, 20]);
  expect(vi.mocked(pause).mock.calls.map(([ms]) => ms)).toEqual([7000, 7000]);

  write(docs, { "docs/p3.md": "# Changed\n" });
  await indexCommand({ docs });
  await indexCommand({ docs });
  expect(calls).toHaveLength(4);
  expect(calls[3].turns[0].text.match(/path=".*"/g)).toEqual(['path="docs/p3.md"']);
});

test("saves what it has when the cap stops it", async () => {
  const { docs, saved } = await indexable({ budget: { max_run_dollars: 0.0015 } });
  expect([await indexCommand({ docs }), saved().size]).toEqual([1, 8]);
});

test("git tells when a page was last committed", async () => {
  const folder = scratch({ "site/a.md": "A" });
  git(folder, "init");
  commitAll(folder, "Start");
  const lastCommitAt = lastCommitIn(join(folder, "site"));
  expect(await lastCommitAt("a.md")).toBe(git(folder, "log", "--format=%cI"));
  expect(await lastCommitAt("b.md")).toBeUndefined();
});
