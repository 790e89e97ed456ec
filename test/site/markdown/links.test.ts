import { expect, it } from "vitest";
import { codeSpansOf } from "../../../src/site/markdown/inline.ts";
import { linksOf } from "../../../src/site/markdown/links.ts";

it.each([
  ['[a](a.md "Title") [b](<b c.md>) [c](c_(1).md) [d](d%20e.md)', ["a.md", "b c.md", "c_(1).md", "d%20e.md"]],
  [
    "[a][One] [two][] [three] [no][such]\n\n[one]: 1.md\n[two]: <2.md> 'T'\n[three]: 3.md\n[unused]: 4.md",
    ["1.md", "2.md", "3.md"],
  ],
  ["<https://example.com> [`[a]`](a.md)", ["https://example.com", "a.md"]],
  ["`[a](no)` \\[a](no) <!-- [a](no) -->\n\n    [a](no)\n\n```\n[a](no)\n```", []],
  ["<div>\n\n[a](no)\n\n</div>\n\n<div markdown>\n[a](a.md)\n</div>", ["a.md"]],
  ["- item\n\n    [a](a.md)\n\n!!! note\n\n    [b](b.md)", ["a.md", "b.md"]],
])("finds the links of %j", (page, targets) => {
  expect(linksOf(page).map(({ target }) => target)).toEqual(targets);
});

it("gives the line on which each link or image starts", () => {
  expect(linksOf("text\r\n[two\nlines ![alt](a.png)](a.md)")).toEqual([
    { target: "a.md", line: 2, kind: "link" },
    { target: "a.png", line: 3, kind: "image" },
  ]);
});

it("finds code spans", () => {
  expect(codeSpansOf("\\` `a` `` b`c ``")).toEqual([
    { start: 3, end: 6, text: "a" },
    { start: 7, end: 16, text: "b`c" },
  ]);
});
