import { expect, test } from "vitest";
import { parseCache } from "../../src/site/summaries/cache.ts";
import { freshSummaries } from "../../src/site/summaries/fresh.ts";
import { withSummaries } from "../../src/site/summaries/write.ts";
import { openDocs } from "../github/sandbox.ts";

const A = `  docs/a.md:
    content_sha: aaa
    description: 'Covers: one thing, and it''s folded
      over two lines.

      '
    description_updated_at: 2025-05-01 10:00:00.123456
    source_last_modified_at: null
`;
const C = `  docs/c.md:
    content_sha: ccc
    description: "Caf\\xE9 and more\\
      \\ words"
    description_updated_at: '2025-05-01T10:00:00+00:00'
`;
const PYTHON = `cache_refreshed_at: '2025-05-01T10:00:00+00:00'\nfiles:\n${A}  # Kept\n${C}version: 1\n`;
const NOW = "2026-01-01T00:00:00.000Z";
const NEW = { content_sha: "123", description: "New: yes # $&", description_updated_at: NOW };
const update = (text, page) => withSummaries(parseCache(text, "c.yml"), new Map([[page, NEW]])).text;

test("reads PyYAML's folded strings", () => {
  const { summaries } = parseCache(PYTHON, "c.yml");
  expect([...summaries.values()].map(({ description }) => description)).toEqual([
    "Covers: one thing, and it's folded over two lines.\n",
    "Café and more words",
  ]);
});

test.each(["\n", "\r\n"])("adds an entry in order, and keeps the others' bytes (%j)", (ending) => {
  const native = (text) => text.replaceAll("\n", ending);
  const text = update(native(PYTHON), "docs/b.md");
  expect(text).toContain(native(`${A}  # Kept\n  docs/b.md:\n`));
  expect(text).toContain(native(`${C}version: 1\n`));
  expect(text.split(ending)[0]).toContain(NOW);
  expect(parseCache(text, "c.yml").summaries.get("docs/b.md")).toEqual(NEW);
});

test("replaces an entry, and keeps the comment after it", () => {
  const text = update(PYTHON, "docs/a.md");
  expect(text).not.toContain("folded");
  expect(text).toContain(`  # Kept\n${C}`);
});

test.each([
  "version: 1\nfiles: {docs/c.md: {content_sha: c, description: C}}\n",
  "version: 1\nfiles:\n  docs/a.md: &id001\n    content_sha: c\n    description: C\n  docs/c.md: *id001\n",
])("loses no entry from a layout that cannot be edited by line", (text) => {
  expect(Object.fromEntries(parseCache(update(text, "docs/a.md"), "c.yml").summaries)).toEqual({
    "docs/a.md": NEW,
    "docs/c.md": { content_sha: "c", description: "C" },
  });
});

test.each([
  ["2025-05-01T09:59:59Z", 2],
  ["2025-05-01T10:00:01Z", 0],
])("compares bare and quoted times with a commit at %s", async (time, fresh) => {
  const pages = [
    { path: "docs/a.md", id: "aaa" },
    { path: "docs/c.md", id: "ccc" },
  ];
  const { summaries } = parseCache(PYTHON, "c.yml");
  expect((await freshSummaries(summaries, pages, async () => time)).size).toBe(fresh);
});

test("GitHub tells when a page was last committed", async () => {
  const { repo } = await openDocs();
  const head = await repo.branches.head(repo.defaultBranch);
  const writes = [{ path: "docs/a.md", text: "# A\n" }];
  const { id } = await repo.branches.commit({
    filesFrom: head,
    writes,
    parents: [head],
    message: () => "Add",
  });
  expect(await repo.lastCommitAt(id, "docs/a.md")).toMatch(/^\d{4}-.*Z$/);
  expect(await repo.lastCommitAt(head, "docs/a.md")).toBeUndefined();
});
