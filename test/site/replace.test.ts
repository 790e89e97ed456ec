import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { applyReplacements, plainText } from "../../src/site/replace.ts";

const apply = (page, ...pairs) =>
  applyReplacements(
    page,
    pairs.map(([find, replace]) => ({ find, replace })),
  );

describe("applyReplacements", () => {
  it.each([
    ["mixed endings", "a\r\nb\nc\r\n", "a\nb\nc", "a\nB\nc", "a\r\nB\nc\r\n"],
    ["new lines", "a\r\nb\nc\r\n", "a\nb\nc", "a\n1\nb\n2\nc", "a\r\n1\r\nb\n2\nc\r\n"],
    ["a removed line", "a\r\nb\nc\r\n", "a\nb", "a", "a\r\nc\r\n"],
    ["a twin line below", "a\nx\r\nx\n", "a\nx\n", "", "x\n"],
    ["an anchor with CRLF", "a\nb\n", "a\r\nb", "a\r\nc", "a\nc\n"],
    ["a BOM and no final newline", "\uFEFFa\r\nb", "a\nb", "0\na\nb\nc", "\uFEFF0\r\na\r\nb\r\nc"],
    ["dollar patterns", "cost\n", "cost", "$& $' $$", "$& $' $$\n"],
    ["untidy text", "“a”\u00A0b  \nc\n", "c", "d", "“a”\u00A0b  \nd\n"],
    ["an empty page", "\uFEFF", "", "# New\n", "\uFEFF# New\n"],
  ])("handles %s", (_, page, find, replace, text) => {
    expect(apply(page, [find, replace])).toEqual({ kind: "applied", text });
  });

  it("matches every anchor against the original", () => {
    expect(apply("a b\r\nc\n", ["b", "a"], ["a", "c"], ["c", "b"]).text).toBe("c a\r\nb\n");
  });

  it.each([
    ["empty", "a", [["", "b"]], "quote a line"],
    [
      "missing",
      "a",
      [
        ["a", "b"],
        ["something else", ""],
      ],
      "character for character",
    ],
    ["missing", "x\nIt’s\u00A0on.  \ny", [["It's on.\ny", ""]], "<closest>It’s\u00A0on.  \ny</closest>"],
    ["missing", "x\nThe port is 8080 by default.", [["port is 8000 by default", ""]], "line 2"],
    ["ambiguous", "## Use\nx\n## Use\n", [["## Use", ""]], "lines 1, 3."],
    ["ambiguous", "aaa", [["aa", ""]], "more than once"],
    [
      "overlapping",
      "abc",
      [
        ["ab", ""],
        ["bc", ""],
      ],
      '"ab"',
    ],
    [
      "overlapping",
      "",
      [
        ["", "a"],
        ["", "b"],
      ],
      "Merge",
    ],
    ["malformed", "😀", [["\uD83D", "a"]], "surrogate"],
    ["malformed", "a", [["a", "\uD83D"]], "surrogate"],
  ])("refuses all for one %s anchor in %j", (reason, page, pairs, message) => {
    expect(apply(page, ...pairs)).toEqual({
      kind: "refused",
      problems: [{ index: pairs.length - 1, reason, message: expect.stringContaining(message) }],
    });
  });
});

describe("on any page", () => {
  const options = { seed: 7, numRuns: 500 };
  const text = fc.string({ unit: fc.constantFrom("a", " ", "\n", "\r\n", "$&", "😀"), maxLength: 12 });
  const bom = fc.constantFrom("", "\uFEFF");

  it("leaves the bytes outside an edit alone", () => {
    const property = fc.property(bom, text, text, text, text, (mark, head, old, fresh, tail) => {
      const result = apply(`${mark}${head}<${old}>${tail}`, [`<${old}>`, `<${fresh}>`]);
      expect(result.text.slice(0, result.text.indexOf("<"))).toBe(mark + head);
      expect(plainText(result.text)).toBe(plainText(`${head}<${fresh}>${tail}`));
      expect(result.text.slice(result.text.indexOf(">") + 1)).toBe(tail);
    });
    fc.assert(property, options);
  });

  it("gives the same bytes after a line is inserted and removed", () => {
    const property = fc.property(bom, text, text, fc.boolean(), (mark, head, tail, above) => {
      const page = `${mark}${head}\nanchor\r\n${tail}`;
      const longer = above ? "new\nanchor" : "anchor\nnew";
      expect(apply(apply(page, ["anchor", longer]).text, [longer, "anchor"]).text).toBe(page);
    });
    fc.assert(property, options);
  });
});
