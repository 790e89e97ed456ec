import { expect, it } from "vitest";
import { anchorsOf, headingIds } from "../../../src/site/markdown/anchors.ts";
import { headingsOf, sectionsOf, titleOf } from "../../../src/site/markdown/headings.ts";
import { scanLines } from "../../../src/site/markdown/lines.ts";

const style = { kind: "default", separator: "-" };

it("reads headings as plain text", () => {
  const page = "## _The_ [`__init__`](a.md) **of** a_b &amp; c {#own}\nTop\n===";
  expect(headingsOf(scanLines(page))).toEqual([
    { level: 2, text: "The __init__ of a_b & c", line: 1, explicitId: "own" },
    { level: 1, text: "Top", line: 2 },
  ]);
});

it.each([
  ["\uFEFF# Behind a BOM", "Behind a BOM"],
  ["---\ntitle: 'A: b'\n---\n# Other", "A: b"],
  ["---\ntitle: [\n---\n# Heading\ntext", "Heading"],
  ["```\n# code\n```\n## Second level", undefined],
])("titles %j", (page, title) => {
  expect(titleOf(page)).toBe(title);
});

it("covers a page with sections", () => {
  const page = "\uFEFFintro\r\n# A\n### B\ntext\n## C";
  const sections = sectionsOf(page);
  expect(sections.map(({ text }) => text).join("")).toBe(page);
  expect(sections.map(({ trail, firstLine, lastLine }) => [trail, firstLine, lastLine])).toEqual([
    [[], 1, 1],
    [["A"], 2, 2],
    [["A", "B"], 3, 4],
    [["A", "C"], 5, 5],
  ]);
});

it("makes Python-Markdown's ids", () => {
  const page = "# C# & C++\n# Café\n# v7.0\n# 日本語\n# Use\n# Use\n# Own\n# Other {#own}";
  expect(headingIds(page, style).join(" ")).toBe("c-c cafe v70 _1 use use_1 own_1 own");
});

it.each([
  [{ kind: "unicode", separator: "_" }, "café_straße"],
  [{ kind: "pymdownx", separator: "-" }, "Café--Straße"],
  [{ kind: "pymdownx", separator: "-", case: "lower" }, "café--straße"],
  [{ kind: "pymdownx", separator: "-", case: "fold" }, "café--strasse"],
])("honours %j", (chosen, id) => {
  expect(headingIds("# Café & Straße", chosen)).toEqual([id]);
});

it("finds every kind of anchor, and none in code or comments", () => {
  const page = `# A\n[](){#b} <a name="c"></a> \`<a id="no">\` text {#no}\n{: #d }\n
<div id='e'>\n<!-- <p id="no"> -->\n</div>\n\n[^f]: Note`;
  expect([...anchorsOf(page, style)].sort().join(" ")).toBe("a b c d e fn:f fnref:f");
});
