import { fileURLToPath } from "node:url";
import { beforeEach, expect, it } from "vitest";
import { adequacyReply, triageReply, writerReply } from "../../sandbox/script.ts";
import { siteLinkFindings } from "../../src/checks/links/links.ts";
import { memorySnapshot } from "../../src/files/memory.ts";
import { folderSnapshot } from "../../src/git/folder.ts";
import { writesOf } from "../../src/pipeline/proposal.ts";
import { loadSite } from "../../src/site/load.ts";
import { runPipeline, writes } from "../support/pipeline.ts";
import { build, menuOf, requireMkdocs } from "./mkdocs.ts";

const MATERIAL = "site_name: Tool\ntheme:\n  name: material\n";
const PAGES = {
  "docs/index.md": "# Home\n\nIt syncs folders.\n",
  "docs/guides/setup.md": "# Setup\n\nInstall it.\n",
};

const siteOf = (files) => loadSite(memorySnapshot(files));

async function fixture() {
  const snapshot = folderSnapshot(fileURLToPath(new URL("../../fixtures/site/v7.1", import.meta.url)));
  const paths = (await snapshot.list("", "deep")).map(({ path }) => path);
  return Object.fromEntries(await snapshot.read(paths, 1e6));
}

async function buildAfter(files, script) {
  const { proposal } = await runPipeline({ script, input: { site: siteOf(files) } });
  const written = Object.fromEntries(writesOf(proposal).map(({ path, text }) => [path, text]));
  const built = build({ ...files, ...written });
  expect(built.status, built.log).toBe(0);
  return built;
}

function createsPage(after) {
  const newPage = { title: "Logging", after };
  const gap = { path: "docs/guides/logging.md", changes: [1], instruction: "Explain it.", newPage };
  const text = "# Logging\n\nUse `--verbose` to print each file. Start at [the home page](../index.md).";
  return {
    triage: () => triageReply([]),
    adequacy: () => adequacyReply({ gaps: [gap] }),
    write: () => writerReply({ why: "No page fits.", documents: [1], newPage: text }),
  };
}

beforeEach(requireMkdocs);

it("builds the fixture site after an edit", async () => {
  const find = "| `--quiet` | Off | Print only errors. |";
  const built = await buildAfter(await fixture(), {
    triage: () => triageReply([{ path: "docs/reference/cli.md" }]),
    write: () => writes({ find, replace: `${find}\n| \`--verbose\` | Off | Print each file. |` }),
  });
  expect(built.read("reference/cli/index.html")).toContain("<td><code>--verbose</code></td>");
});

it("shows a new page in the fixture site's menu", async () => {
  const built = await buildAfter(await fixture(), createsPage("docs/guides/restoring.md"));
  expect(menuOf(built.read("index.html")).join("\n")).toContain(
    "  Restoring files: guides/restoring/\n  Logging: guides/logging/\n  Troubleshooting",
  );
});

it.each([
  [
    "YAML nav",
    { "mkdocs.yml": `${MATERIAL}nav:\n- index.md\n- Guides:\n    - 'Setup': guides/setup.md` },
    ["Home: .", "  Setup: guides/setup/", "  Logging: guides/logging/"],
  ],
  [
    "nested literate-nav with byte order marks, tabs and no final newline",
    {
      "mkdocs.yml": `${MATERIAL}plugins:\n  - literate-nav\n`,
      "docs/SUMMARY.md": "\uFEFF- [Home](index.md)\n- [Guides](guides/)",
      "docs/guides/SUMMARY.md": "\uFEFF- Basics\n\t- [Setup](setup.md)",
    },
    ["Home: .", "    Setup: guides/setup/", "    Logging: guides/logging/"],
  ],
  ["no nav", { "mkdocs.yml": MATERIAL }, ["Home: .", "  Logging: guides/logging/", "  Setup: guides/setup/"]],
])("shows a new page in the menu of a site with %s", async (_, files, menu) => {
  const built = await buildAfter({ ...PAGES, ...files }, createsPage("docs/guides/setup.md"));
  expect(menuOf(built.read("index.html"))).toEqual(menu);
});

it("fails on the dead link and the dead entry that docNerd reports", async () => {
  const files = { "mkdocs.yml": `${MATERIAL}nav: [index.md, lost.md]\n`, "docs/index.md": "[a](gone.md)\n" };
  const { status, log } = build(files);
  expect(status).toBe(1);
  expect(log).toMatch(/lost\.md[^]*gone\.md/);
  const findings = siteLinkFindings(await siteOf(files));
  expect(findings.map(({ check }) => check)).toEqual(["dead-nav-link", "dead-link"]);
});
