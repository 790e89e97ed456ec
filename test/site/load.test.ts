import { describe, expect, it, vi } from "vitest";
import { memorySnapshot, type MemoryFile } from "../../src/files/memory.ts";
import { LIMITS } from "../../src/limits.ts";
import { NoSiteFailure } from "../../src/site/config/find.ts";
import { loadSite } from "../../src/site/load.ts";
import { refuseNewPage } from "../../src/site/new-page.ts";
import { translationsOf } from "../../src/site/translations.ts";

type Files = Record<string, MemoryFile>;
const load = (files: Files, options = {}) =>
  loadSite(memorySnapshot({ "mkdocs.yml": "", ...files }), options);
const many = (count: number, folder: string, text: (n: number) => string) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`docs/${folder}/p${n}.md`, text(n)]));
const locks = async (files: Files, options = {}) =>
  Object.fromEntries(
    [...(await load(files, options)).pages.values()]
      .filter((page) => page.locked)
      .map((page) => [page.path, page.locked]),
  );

describe("the config", () => {
  it.each([
    [["a/mkdocs.yml", "mkdocs.yaml"], "mkdocs.yaml"],
    [["tests/mkdocs.yml", "api/mkdocs.yml", "docs/mkdocs.yml"], "docs/mkdocs.yml"],
    [["mkdocs.insiders.yml", "mkdocs.public.yml", "mkdocs.template.yml"], "mkdocs.public.yml"],
  ])("among %j is %s", async (paths, chosen) => {
    const site = await loadSite(memorySnapshot(Object.fromEntries(paths.map((path) => [path, ""]))));
    expect(site.configPath).toBe(chosen);
  });

  it.each(["index.html", "examples/a/mkdocs.yml"])("is missing from a branch with only %s", async (path) => {
    const loading = loadSite(memorySnapshot({ [path]: "" }));
    await expect(loading).rejects.toThrow(NoSiteFailure);
    await expect(loading).rejects.toThrow("no MkDocs site");
  });

  it("keeps tags inert, and finds docs_dir from its own folder", async () => {
    const config = `docs_dir: !ENV [DIR, ../pages]
use_directory_urls: no
markdown_extensions:
  - pymdownx.snippets: { base_path: !relative $config_dir }
  - toc:
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }
`;
    expect(await load({ "site/mkdocs.yml": config }, { config: "site" })).toMatchObject({
      docsDir: "pages",
      useDirectoryUrls: false,
      extensions: ["toc", "tables", "fenced_code", "pymdownx.snippets"],
      slugStyle: { kind: "pymdownx", separator: "-", case: "lower" },
    });
  });

  it("merges inherited maps and replaces inherited lists, in two reads", async () => {
    const snapshot = memorySnapshot({
      "mkdocs.yml": "INHERIT: base.yml\nplugins: [macros]\nmarkdown_extensions: { attr_list: {} }",
      "base.yml": "plugins: [search]\nmarkdown_extensions: { admonition: {} }",
    });
    const read = vi.spyOn(snapshot, "read");
    const site = await loadSite(snapshot);
    expect([site.plugins, site.extensions.slice(3)]).toEqual([["macros"], ["admonition", "attr_list"]]);
    expect(read).toHaveBeenCalledTimes(2);
  });

  it("reads Zensical's nested tables", async () => {
    const site = await load({
      "zensical.toml": '[project]\ndocs_dir = "d"\n[project.markdown_extensions.pymdownx.tabbed]\n',
    });
    expect([site.docsDir, site.extensions.at(-1)]).toEqual(["d", "pymdownx.tabbed"]);
  });

  it.each<[Files, string]>([
    [{ "mkdocs.yml": "INHERIT: mkdocs.yml" }, "inherits from itself"],
    [{ "mkdocs.yml": "INHERIT: gone.yml" }, "needs `gone.yml`"],
    [{ "mkdocs.yml": "docs_dir: ../up" }, "outside the repository"],
    [{ "zensical.toml": "[project]\nnav = [" }, "`zensical.toml`, line 2"],
    [many(LIMITS.pages + 1, "a", () => ""), "over the limit of 20,000"],
  ])("is refused with its cause (%#)", async (files, cause) => {
    await expect(load(files)).rejects.toThrow(cause);
  });
});

describe("pages", () => {
  it("keep their exact text, or are skipped with a reason", async () => {
    const site = await load({
      "docs/café au lait.md": "\uFEFF# A\r\nb\nc",
      "docs/latin.md": Buffer.from("café", "latin1"),
      "docs/link.md": { symlink: "../README.md" },
      "docs/vast.md": "a".repeat(LIMITS.pageBytes + 1),
      "docs/wide.md": Buffer.from("\uFEFF# A", "utf16le"),
    });
    expect([...site.pages.values()]).toMatchObject([
      { path: "docs/café au lait.md", text: "\uFEFF# A\r\nb\nc" },
    ]);
    expect(site.skipped.map(({ reason }) => reason)).toEqual([
      "not-utf8",
      "symlink",
      "too-large",
      "not-utf8",
    ]);
  });

  it("are unpublished when excluded, drafts, hidden, templates or beaten by index.md", async () => {
    const hidden = ["x/a.md", "a.draft.md", ".a.md", "templates/a.md", "README.md"].map(
      (path) => `docs/${path}`,
    );
    const shown = ["index.md", "a/templates/a.md", "quiet.md", "a/README.md"].map((path) => `docs/${path}`);
    const found = await locks({
      "mkdocs.yml": "exclude_docs: |\n  /x/  # old\ndraft_docs: '*.draft.md'\nnot_in_nav: quiet.md",
      ...Object.fromEntries([...hidden, ...shown].map((path) => [path, ""])),
    });
    expect(found).toEqual(Object.fromEntries(hidden.map((path) => [path, "unpublished"])));
  });

  it.each([
    ["suffix", "docs/a.md", "docs/a.fr.md"],
    ["folder", "docs/en/a.md", "docs/fr/a.md"],
  ])("know their translations by %s", async (structure, original, french) => {
    const config = `plugins: [i18n: { docs_structure: ${structure}, languages: [{ locale: en, default: true }, locale: fr] }]`;
    const files = { "mkdocs.yml": config, [original]: "", [french]: "" };
    expect(translationsOf(await load(files), original)).toEqual([french]);
    expect(await locks(files)).toEqual({ [french]: "translation" });
  });

  it.each([
    ["a.md", "<!-- Code generated by gen. DO NOT EDIT. -->\n# A", "generated"],
    ["a.md", "# A\n\nThis page is generated from the schema.", "generated"],
    ["a.md", "# A\n\nThe CLI writes `lock.json`. This file is auto-generated. Do not edit it.", undefined],
    ["a.md", "# A\n\n```\n# This file is auto-generated. Do not edit.\n```", undefined],
    ["a.md", "# A\n\n<!-- BEGIN AUTO-GENERATED TABLE -->", undefined],
    ["changelog.md", "# Changes", "changelog"],
    ["sdk/whatsnew/1.0.md", "# Highlights", "changelog"],
    ["cli/history.md", "# The history command", undefined],
    ["shared/a.md", "", "ignored"],
    ["api/a.md", "", "generated"],
  ])("%s holding %j is locked as %s", async (path, text, lock) => {
    const found = await locks({ [`docs/${path}`]: text }, { ignore: ["docs/shared"], generated: ["api/**"] });
    expect(found[`docs/${path}`]).toBe(lock);
  });

  it("are generated by folder, when many are marked or all repeat the same rows", async () => {
    const rows = ["help", "quiet", "color"].map((flag) => `|--${flag}|Works with every command|\n`).join("");
    const files = {
      ...many(9, "api", (n) => (n < 4 ? "⚠️ THIS FILE IS AUTO-GENERATED. DO NOT EDIT MANUALLY." : "A type.")),
      "docs/api/_media/notes.md": "Copied here.",
      ...many(25, "cli/commands", (n) => `## Command ${n}\n${rows}`),
      "docs/cli/commands/index.md": "These are the commands.",
      "docs/cli/guide.md": "Start here.",
      ...many(40, "connectors", (n) => `## Setup\nConnect service ${n}.\n## Options\nNone.`),
    };
    expect((await load(files)).generatedFolders).toEqual(["docs/api", "docs/cli/commands"]);
    expect(Object.keys(await locks(files))).toHaveLength(10 + 25);
  });
});

it.each([
  ["docs/guide/new.md", undefined],
  ["src/a.md", "outside"],
  ["docs/../a.md", "plain path"],
  ["docs/a.txt", "`.md`"],
  ["docs/Guide/A.md", "already exists as"],
  ["docs/Guide/b.md", "letter case"],
  ["docs/linked/a.md", "symlink"],
  ["docs/old.md", "redirected"],
  ["docs/.a.md", "not be published"],
  ["docs/shared/a.md", "ignored"],
  ["docs/api/a.md", "generated"],
  ["docs/guide/SUMMARY.md", "navigation file"],
  ["docs/guide/index.md", "same address"],
  ["docs/later.md", "build writes it"],
  ["docs/a.fr.md", "translation"],
])("a new page at %s is refused with %s", async (path, reason) => {
  const site = await load(
    {
      "mkdocs.yml": `nav: [later.md]
plugins: [literate-nav, redirects: { redirect_maps: { old.md: a.md } }, i18n: { languages: [locale: fr] }]`,
      "docs/guide/a.md": "",
      "docs/guide/README.md": "",
      "docs/linked": { symlink: "../src" },
    },
    { ignore: ["shared"], generated: ["api"] },
  );
  expect(refuseNewPage(site, path)).toEqual(reason && expect.stringContaining(reason));
});
