import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { code, prose } from "../../src/jobs/report/markdown.ts";

const markdown = new MarkdownIt({ html: true });
const pieces = [
  ..."` `` \\ * _ ~~ [ ]( ) ! < > <b> <!-- --> &#64; @ @bob # #12 GH- 1 1. - + = | a a/b https://a.example".split(
    " ",
  ),
  " ",
  "\n",
];
const outsideText = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(""));
const runs = { seed: 1, numRuns: 3000 };

test("prose renders as text and code alone, with nothing live outside the code", () => {
  fc.assert(
    fc.property(outsideText, (text) => {
      const written = prose(text);
      const html = markdown.render(written);
      expect(written).not.toContain("<!--");
      expect(html.replace(/<\/?(p|code)>/g, "")).not.toContain("<");
      expect(html.replace(/<code>.*?<\/code>/g, " ")).not.toMatch(/(?<!\w)@\w|#\d|\bGH-\d|https:\/\/\w/);
    }),
    runs,
  );
});

test("code renders as exactly one span", () => {
  fc.assert(
    fc.property(outsideText, (text) => {
      expect(markdown.render(code(text))).toMatch(/^<p><code>[^<]*<\/code><\/p>\n$/);
    }),
    runs,
  );
});
