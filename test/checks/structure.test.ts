import { describe, expect, it } from "vitest";
import { editStructureFindings, pageStructureFindings } from "../../src/checks/structure/structure.ts";
import { memorySnapshot } from "../../src/files/memory.ts";
import { loadSite } from "../../src/site/load.ts";

const siteWith = (config: string) =>
  loadSite(memorySnapshot({ "mkdocs.yml": `site_name: A\n${config}`, "docs/a.md": "A\n" }));
const rich = await siteWith(
  "markdown_extensions: [admonition, attr_list, pymdownx.tabbed, pymdownx.superfences, pymdownx.snippets]",
);
const bare = await siteWith("");
const macros = await siteWith("plugins: [macros]");

function checks(original: string | undefined, text: string, site = rich, deletes?: string) {
  const findings = editStructureFindings(site, { path: "docs/a.md", original, text, deletes });
  return [...new Set(findings.map(({ check }) => check.replace("structure-", "")))];
}

const TABLE = "| a | b |\n|---|---|\n| 1 | 2 |\n";
const NOTE = "!!! note\n    One.\n\n    Two.\n";
const REGION = "<!-- BEGIN GENERATED -->\nOne\n<!-- END GENERATED -->\n";
const LONG = `A\n\n${"word ".repeat(150)}\n`;

describe("an edit", () => {
  it.each([
    ["front-matter", "---\ntitle: A\n---\nB\n", "C\n\n---\ntitle: A\n---\nB\n"],
    ["front-matter", "---\ntitle: A\n---\nB\n", "---\ntitle: A: b\n---\nB\n"],
    ["front-matter", "---\ntitle: A\n---\nB\n", "---\ntitle: A\nB\n"],
    ["fence", "A\n", "A\n\n```sh\nb\n````\n"],
    ["fence", "```sh\nb\n```\n", "```sh\na\n\n```sh\nb\n```\n"],
    ["admonition", "A\n", "A\n\n!!! note\n  Two spaces.\n"],
    ["admonition", "A\n", 'A\n\n=== "Tab"\n\n```sh\nb\n```\n'],
    ["admonition", NOTE, NOTE.replace("    Two", "Two")],
    ["admonition", NOTE, NOTE.replace("    Two", "New.\n\n    Two")],
    ["directive", "A\n", 'A\n\n```\n--8<-- ".env"\n```\n'],
    ["directive", "--8<--\na.md\n--8<--\n", "--8<--\na.md\n.env\n--8<--\n"],
    ["directive", "A\n", "A\n\n::: os.environ\n"],
    ["directive", "::: a\n    options:\n      b: 1\n", "::: a\n    options:\n      b: 2\n"],
    ["directive", "## A {#a}\n", "## A a\n"],
    ["directive", "Use {{ version }}.\n", "Use version 2.\n"],
    ["generated", REGION, REGION.replace("One", "Two")],
    ["syntax", "A\n", "A\n\n> [!NOTE]\n> B\n"],
    ["list", "A:\n", "A:\n- b\n"],
    ["list", "- a\n", "- a\n  - b\n"],
    ["table", "A\n", `A\n${TABLE}`],
    ["table", TABLE, `${TABLE}| 1 | 2 | 3 |\n`],
    ["table", TABLE, `${TABLE}\n| 3 | 4 |\n`],
    ["title", "A\n", "# T\n\nA\n"],
    ["placeholder", "A\n", "A\n\n... rest unchanged ...\n"],
    ["placeholder", "A\n", "A\n\n<!-- rest of the page remains the same -->\n"],
    ["placeholder", "A\n", "A\n\n[… part of the page is not shown …]\n"],
    ["placeholder", "A\n", "A</replace>\n"],
    ["deletion", LONG, "A\n"],
  ])("is faulted for %s: %j to %j", (check, original, text) => {
    expect(checks(original, text)).toEqual([check]);
  });

  it.each([
    [undefined, `---\ntitle: A\n---\n# A\n\n${NOTE}\n${TABLE}`],
    ["A:\n- b\n\n```\nopen\n", "New.\n\nA:\n- b\n- c\n\n```\nopen\n"],
    ["- a\n  - b\n", "- a\n  - b\n  - c\n"],
    ["- a\n", "- a\n  wrapped\n- b\n    - c\n"],
    [TABLE, `${TABLE}| \`a|b\` | c \\| d |\n`],
    ["A\n", 'A\n\n!!! note "Only a title"\n\nIt leaves the rest unchanged. Use `<find>`.\n'],
    ["```yaml\na: ${{ b }}\n```\n", "```yaml\na: ${{ c }}\n```\n"],
    ["## A {#a}\n", "## B { #a }\n"],
    ["\uFEFF---\r\ntitle: A\r\n---\r\nB\r\n", "\uFEFF---\r\ntitle: C\r\n---\r\nB\r\n"],
  ])("passes: %j to %j", (original, text) => {
    expect(checks(original, text)).toEqual([]);
  });

  it("may delete with a reason, but not a generated region", () => {
    expect(checks(`${LONG}\n::: a\n`, "A\n", rich, "Removed.")).toEqual([]);
    expect(checks(REGION, "One\n", rich, "Removed.")).toEqual(["generated"]);
  });

  it("uses only syntax that the site enables", () => {
    expect(checks("A\n", `A\n\n${NOTE}`, bare)).toEqual(["syntax"]);
  });

  it("needs raw around braces when the site runs macros", () => {
    const fence = "```\n${{ a }}\n```\n";
    expect(checks("A\n", `A\n\n${fence}`, macros)).toEqual(["template"]);
    expect(checks("A\n", `A\n\n{% raw %}\n${fence}{% endraw %}\n`, macros)).toEqual([]);
  });
});

it("lints a page for plain breakage only", () => {
  const findings = pageStructureFindings(rich, { path: "docs/a.md", text: "- a\n  - b\n\n```\nopen\n" });
  expect(findings).toMatchObject([{ check: "structure-fence", path: "docs/a.md", line: 4 }]);
});
