import { describe, expect, it } from "vitest";
import { editLinkFindings, siteLinkFindings } from "../../src/checks/links/links.ts";
import { memorySnapshot } from "../../src/files/memory.ts";
import { loadSite } from "../../src/site/load.ts";

const FILES = {
  "mkdocs.yml":
    "exclude_docs: private.md\nplugins:\n  - redirects:\n      redirect_maps:\n        old.md: cli.md\n",
  "LICENSE.md": "",
  "docs/index.md": "# Home\n",
  "docs/README.md": "[unchecked](nowhere.md)\n",
  "docs/cli.md": '# CLI\n\n## Flags\n\n## Flags\n\n## Größe {#größe}\n\n=== "On Linux"\n\n    Text.\n',
  "docs/private.md": "",
  "docs/api.md": "::: tool.api\n",
  "docs/snippet.md": '--8<-- "LICENSE.md"\n',
  "docs/hooked.md": "{{ table }}\n",
  "docs/literal.md": "```yaml\n{{ secrets.TOKEN }}\n```\n",
  "docs/alias.md": { symlink: "../LICENSE.md" },
  "docs/shared": { symlink: "../shared" },
  "docs/img/a b.png": "",
  "docs/img/100%.png": "",
  "docs/topic/README.md": "# Topic\n",
};

const siteOf = (files) => loadSite(memorySnapshot({ ...FILES, ...files }));
const lint = async (files) => siteLinkFindings(await siteOf(files));
const onPage = (text, files = {}) => lint({ "docs/guides/page.md": `# Page\n\n${text}\n`, ...files });

describe("a link", () => {
  it.each([
    "../cli.md",
    "./../cli.md?tab=1#flags_1",
    "../cli.md#gr%C3%B6%C3%9Fe",
    "../cli.md#flags-on-linux",
    "../cli.md#__tabbed_1_1",
    "../cli.md#:~:text=Flags",
    "#page",
    "#",
    "#top",
    "../img/a%20b.png",
    "../img/100%.png",
    "../../cli/#flags",
    "../../topic",
    "../../old/",
    "../..",
    "../../../v2/",
    "../api.md#tool.api.run",
    "../snippet.md#any",
    "../hooked.md#any",
    "../alias.md#any",
    "../shared/any.md",
    "/absolute.md",
    "https://example.com/a.md",
    "mailto:a@example.com",
    "{{ base }}/a.md",
  ])("to %s is no fault", async (target) => {
    expect(await onPage(`[text](${target})`)).toEqual([]);
  });

  it.each([
    ["[a](cli.md)", "dead-link", "Did you mean `../cli.md`?"],
    ["[a](../CLI.md)", "dead-link", "Did you mean `../cli.md`?"],
    ["[a](../clii.md)", "dead-link", "Did you mean `../cli.md`?"],
    ["[a][b]\n\n[b]: nothing.md", "dead-link", "does not exist"],
    ["[a](../cli/)", "dead-link", "address of no page. Did you mean `../cli.md`?"],
    ["[a](../../LICENSE.md)", "dead-link", "full URL"],
    ["[a](../../../../a.md)", "dead-link", "outside"],
    ["[a](../private.md)", "dead-link", "not published"],
    ["[a](../README.md)", "dead-link", "not published"],
    ["[a](../topic/index.md)", "dead-link", "does not exist"],
    ["[a](../old.md)", "dead-link", "redirect"],
    ["![a](a%20b.png)", "dead-image-link", "`../img/a%20b.png`"],
    ["[a](tool.zip)", "dead-file-link", "does not exist"],
    ["[a](../cli.md#Flags)", "dead-anchor", "Did you mean `#flags`?"],
    ["[a](../../cli/#nothing)", "dead-anchor", "`#cli`, `#flags`"],
    ["[a](../cli.md#how-to-parse-flags)", "dead-anchor", "Drop the anchor"],
    ["[a](../literal.md#any)", "dead-anchor", "without an anchor"],
  ])("%j is a %s", async (text, check, advice) => {
    const message = expect.stringContaining(advice);
    expect(await onPage(text)).toEqual([{ check, path: "docs/guides/page.md", line: 3, message }]);
  });

  it("starts from the page's folder without directory URLs", async () => {
    const config = { "mkdocs.yml": "use_directory_urls: false\n" };
    const findings = await onPage("[a](../topic/)\n[b](../nothing/)", config);
    expect(findings).toMatchObject([{ line: 4 }]);
  });

  it("may name any anchor on a page with macros", async () => {
    expect(await onPage("[a](../literal.md#any)", { "mkdocs.yml": "plugins: [macros]\n" })).toEqual([]);
  });

  it("is checked within a sub-site, but not between sites", async () => {
    const findings = await lint({
      "mkdocs.yml": "nav:\n  - index.md\n  - Sub: '!include sub/mkdocs.yml'\n",
      "docs/index.md": "[a](sub-name/index.md)\n[b](topic/nothing.md)\n",
      "sub/mkdocs.yml": "site_name: sub-name\nnav:\n  - index.md\n",
      "sub/docs/index.md": "[a](../cli.md)\n[b](cli.md)\n",
    });
    expect(findings).toMatchObject([
      { path: "docs/index.md", line: 2 },
      { path: "sub/docs/index.md", line: 2 },
    ]);
  });

  it.each([
    ["suffix", "docs/a.fr.md", "docs/b.en.md"],
    ["folder", "docs/fr/a.md", "docs/en/b.md"],
  ])("falls back to the default language (%s)", async (structure, from, to) => {
    const languages = "[{ locale: en, default: true }, { locale: fr }]";
    const findings = await lint({
      "mkdocs.yml": `plugins:\n  - i18n: { docs_structure: ${structure}, languages: ${languages} }\n`,
      [from]: "[a](b.md#titre)\n[b](c.md)\n",
      [to]: "# Title\n",
    });
    expect(findings).toMatchObject([{ path: from, line: 2 }]);
  });
});

it("reports a dead navigation entry where it stands", async () => {
  const findings = await lint({ "mkdocs.yml": "nav:\n  - index.md\n  - gone.md\n  - https://example.com\n" });
  expect(findings).toMatchObject([{ check: "dead-nav-link", path: "mkdocs.yml", line: 3 }]);
});

describe("an edit", () => {
  async function check(files, texts, navigation = []) {
    const site = await siteOf(files);
    const edits = Object.entries(texts).map(([path, text]) => ({
      path,
      text,
      original: site.pages.get(path)?.text,
    }));
    return editLinkFindings(site, edits, navigation);
  }
  const LINKED = { "docs/a.md": "# A\n\n## Setup\n", "docs/b.md": "See [setup](a.md#setup).\n" };
  const RENAMED = { "docs/a.md": "# A\n\n## Install\n" };

  it("is blamed for a copy of a dead link, but not for the original", async () => {
    const files = { "docs/a.md": "[a](gone.md)\n" };
    expect(await check(files, { "docs/a.md": "Intro.\n\n[a](gone.md)\n" })).toEqual([]);
    expect(await check(files, { "docs/a.md": "[b](gone.md)\n\n[a](gone.md)\n" })).toMatchObject([
      { line: 1 },
    ]);
  });

  it("is not blamed when only the advice for an old fault changes", async () => {
    const text = "# A\n\n[a](#nothing)\n";
    expect(await check({ "docs/a.md": text }, { "docs/a.md": `${text}\n## More\n` })).toEqual([]);
  });

  it("may link to a new page, a new heading and a page that the build writes", async () => {
    const files = { ...LINKED, "mkdocs.yml": "nav:\n  - built.md\n" };
    const texts = {
      ...RENAMED,
      "docs/b.md": "[a](new.md#new)",
      "docs/new.md": "# New\n[a](a.md#install) [b](built.md)",
    };
    expect(await check(files, texts)).toEqual([]);
  });

  it.each([
    ["is left alone", {}],
    ["is reworded", { "docs/b.md": "Read [setup](a.md#setup).\n" }],
  ])("that renames a heading is blamed when the linking page %s", async (_, other) => {
    const message = expect.stringMatching(/`#setup`, which `docs\/b.md` links to on line 1/);
    expect(await check(LINKED, { ...RENAMED, ...other })).toEqual([
      { check: "dead-anchor", path: "docs/a.md", message },
    ]);
  });

  it("is blamed for breaking a percent-encoded link", async () => {
    expect(await check({ ...LINKED, "docs/b.md": "[a](a.md#%73etup)" }, RENAMED)).toHaveLength(1);
  });

  it("is blamed for a new link to a heading that another edit renames", async () => {
    const findings = await check(
      { ...LINKED, "docs/b.md": "" },
      { ...RENAMED, "docs/b.md": LINKED["docs/b.md"] },
    );
    expect(findings).toMatchObject([{ path: "docs/b.md", line: 1 }]);
  });

  it.each([
    ["markdown_extensions: [attr_list]", "{#setup}", "## Install {#setup}"],
    ["site_name: A", '<a id="setup"></a>', '<a id="setup"></a>\n\n## Install'],
  ])("passes once it follows the advice (%s)", async (config, advice, mended) => {
    const files = { ...LINKED, "mkdocs.yml": config };
    expect((await check(files, RENAMED))[0].message).toContain(advice);
    expect(await check(files, { "docs/a.md": `# A\n\n${mended}\n` })).toEqual([]);
  });

  it("is blamed only for the navigation entries that it adds", async () => {
    const nav = "nav:\n  - gone.md\n";
    const adding = (entry) =>
      check({ "mkdocs.yml": nav }, { "docs/new.md": "" }, [
        { path: "mkdocs.yml", text: `${nav}  - ${entry}\n` },
      ]);
    expect(await adding("new.md")).toEqual([]);
    expect(await adding("New.md")).toMatchObject([{ check: "dead-nav-link", path: "docs/new.md" }]);
    expect(await adding("something/else.md")).toMatchObject([{ path: "mkdocs.yml", line: 3 }]);
  });
});
