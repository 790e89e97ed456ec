import { expect, it } from "vitest";
import { fencesOf, scanLines } from "../../../src/site/markdown/lines.ts";

it.each([
  ["---\na: 1\n---\nT\n---\n\n---", "front-matter front-matter front-matter heading underline blank rule"],
  ["---\nwords\n\n---", "rule prose blank rule"],
  ["````\n```\n# no\n```\n````", "fence-open code code code fence-close"],
  ["~~~\n~~~~^^^\n~~~", "fence-open code fence-close"],
  ["~~~~^^^\n# Title", "prose heading"],
  [
    "!!! note\n\n    ```\n    # no\n    ```\n\n    text",
    "directive blank fence-open code fence-close blank prose",
  ],
  ['=== "Tab"\n    # Title\n\n        code', "directive heading blank code"],
  ["text\n\n    # code", "prose blank code"],
  ["a | b\n- | -\n1 | 2\n\ntext\na | b\n- | -", "table table table blank prose prose prose"],
  ['--8<-- "a.md"\n\n::: pkg\n    options: {}\n\ntext', "directive blank directive directive blank prose"],
  ["<!--\n# no\n-->\n<div>\n# no\n</div>", "comment comment comment html html html"],
  ["<div markdown>\n# Title\n</div>", "html heading html"],
])("classifies %j", (page, kinds) => {
  expect(
    scanLines(page)
      .map(({ kind }) => kind)
      .join(" "),
  ).toBe(kinds);
});

it("gives offsets into the exact text", () => {
  expect(scanLines("\uFEFF# A\r\nb\nc")).toMatchObject([
    { number: 1, start: 1, text: "# A", kind: "heading" },
    { number: 2, start: 6, text: "b" },
    { number: 3, start: 8, text: "c" },
  ]);
});

it("reads fences, and does not close one with a longer marker", () => {
  const page = '  ```py {test="skip"}\n  if a:\n      b\n  ```\n\n```{ .js }\nc\n````';
  expect(fencesOf(scanLines(page))).toEqual([
    { language: "py", firstLine: 1, lastLine: 4, body: "if a:\n    b", closed: true },
    { language: "js", firstLine: 6, lastLine: 8, body: "c\n````", closed: false },
  ]);
});
