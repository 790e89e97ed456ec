import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { PageIndex } from "../../src/ranking/page-index.ts";
import { rankPages } from "../../src/ranking/rank.ts";
import { rankSections } from "../../src/ranking/sections.ts";
import { TermReader } from "../../src/ranking/terms.ts";
import { changeOf } from "../support/change.ts";
import { siteOf } from "./site.ts";

const CLI = "# Command line\n\n## Output\n\nPrints a table.\n\n## Speed\n\nPass `--threads` to go faster.\n";
const PAGES = {
  "cli.md": CLI,
  "retries.md": "# Retries\n\nA failed upload is retried. Set `max_retries` to limit that.\n",
  "colours.md": "# Colours\n\nThemes paint every widget.\n",
};
const renameFlag = () =>
  changeOf(
    { "src/main.ts": 'program.option("--threads <n>", "workers");\n' },
    { "src/main.ts": 'program.option("--jobs <n>", "workers");\n' },
  );
const pathsOf = (pages: { path: string }[]) => pages.map(({ path }) => path);

describe("rankPages", () => {
  it("puts first the page that names what changed, with its line and section", async () => {
    const [first, ...others] = rankPages(await siteOf(PAGES), await renameFlag());
    expect(first).toMatchObject({ path: "docs/cli.md", section: { heading: "Speed", firstLine: 7 } });
    expect(first.evidence[0]).toBe("line 9 names --threads");
    expect(others.map(({ score }) => score)).toEqual([0, 0]);
  });

  it("does not claim a longer name as a mention", async () => {
    const site = await siteOf({ ...PAGES, "cli.md": CLI.replace("--threads", "--threads-per-core") });
    expect(rankPages(site, await renameFlag())[0].evidence.join()).not.toContain("names --threads");
  });

  it.each([
    ["another spelling of a name", { "x.rb": "x := maxRetries\n" }, ""],
    ["another form of a word", { "x.rb": "x\n" }, "Stop retrying"],
    ["a source file's name", { "src/retry.rb": "x\n" }, ""],
  ])("matches %s", async (_, after, title) => {
    const [first] = rankPages(await siteOf(PAGES), await changeOf({}, after, { title }));
    expect(first.path).toBe("docs/retries.md");
  });

  it("matches text that has no spaces", async () => {
    const site = await siteOf({ "a.md": "# 安装指南\n", "b.md": "# 配置缓存目录\n" });
    expect(rankPages(site, await changeOf({}, {}, { title: "修复缓存问题" }))[0].path).toBe("docs/b.md");
  });

  it("follows the narrative", async () => {
    const change = await changeOf({}, { "x.rb": "x\n" });
    expect(rankPages(await siteOf(PAGES), change, { narrative: "New themes." })[0].path).toBe(
      "docs/colours.md",
    );
  });

  it.each(["colours.md", "docs/col*.md"])("lifts the pages that %s maps to a changed file", async (glob) => {
    const pathMappings = { "src/**": [glob], "lib/**": ["retries.md"] };
    const ranked = rankPages(await siteOf(PAGES), await renameFlag(), { pathMappings });
    const lifted = ranked.find(({ path }) => path === "docs/colours.md");
    expect(lifted?.evidence).toEqual(["path_mappings ties it to src/**"]);
    expect(lifted?.score).toBeGreaterThan(0.2);
    expect(ranked.at(-1)).toMatchObject({ path: "docs/retries.md", score: 0 });
  });

  it("leaves out ignored pages and changelogs, and demotes generated pages and records", async () => {
    const pages = { "api.md": CLI, "blog/post.md": CLI, "changelog.md": CLI, "old.md": CLI, "use.md": CLI };
    const site = await siteOf(pages, { ignore: ["old.md"], generated: ["api.md"] });
    const ranked = rankPages(site, await renameFlag());
    expect(ranked[0].path).toBe("docs/use.md");
    expect(pathsOf(ranked).sort()).toEqual(["docs/api.md", "docs/blog/post.md", "docs/use.md"]);
    expect(ranked.find(({ path }) => path === "docs/api.md")?.evidence.at(-1)).toContain("generated");
  });

  it("gives every page a falling score from 0 to 1, the same with a warm index or none", async () => {
    const text = fc.string({ unit: fc.constantFrom("# ", "\n", "`", "aB", "retry", " ", "é", "--x") });
    const property = fc.asyncProperty(fc.array(text, { maxLength: 5 }), text, async (texts, code) => {
      const site = await siteOf({
        ...PAGES,
        ...Object.fromEntries(texts.map((one, at) => [`${at}.md`, one])),
      });
      const change = await changeOf({}, { "a.txt": code }, { title: code });
      const ranked = rankPages(site, change);
      expect(ranked).toHaveLength(texts.length + 3);
      ranked.forEach(({ score }, at) => {
        expect(score).toBeGreaterThanOrEqual(0);
        expect(score).toBeLessThanOrEqual(ranked[at - 1]?.score ?? 1);
      });
      expect(rankPages(site, change, { index: new PageIndex(1) })).toEqual(ranked);
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

describe("PageIndex", () => {
  const reader = new TermReader();

  it("reads a blob once", () => {
    const index = new PageIndex();
    const first = index.analysisOf({ id: "a", text: CLI }, reader);
    const read = vi.spyOn(reader, "read");
    expect(index.analysisOf({ id: "a", text: CLI }, reader)).toBe(first);
    expect(read).not.toHaveBeenCalled();
  });

  it("forgets the oldest pages when it is full", () => {
    const index = new PageIndex(5000);
    const first = index.analysisOf({ id: "a", text: CLI }, reader);
    for (const id of "bcdefgh") index.analysisOf({ id, text: CLI }, reader);
    expect(index.analysisOf({ id: "a", text: CLI }, reader)).not.toBe(first);
  });
});

it("ranks a page's sections", () => {
  const headings = rankSections(CLI, "the thread count").map(({ heading }) => heading?.text);
  expect(headings).toEqual(["Speed", "Command line", "Output"]);
});
