import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Failure } from "../../src/failure.ts";
import { Tagged, parseYaml } from "../../src/text/yaml.ts";

const read = (text, options = {}) => parseYaml(text, "a.yml", options);

describe("parseYaml", () => {
  it.each(["", "\n", "# only a comment\n", "---\n", "---\n# nothing\n...\n"])(
    "finds nothing in %j",
    (text) => {
      expect(read(text).value).toBeUndefined();
    },
  );

  it.each(["\n", "\r\n", "\r"])("gives lines and source text with %j endings", (ending) => {
    const document = read(["# top", "a:", "  b: 7.10", "  c:", "    - x", "    - 'y'"].join(ending));
    expect(document.value).toEqual({ a: { b: 7.1, c: ["x", "y"] } });
    expect([["a"], ["a", "c"], ["a", "c", 1], ["z"]].map(document.lineOf)).toEqual([2, 4, 6, undefined]);
    expect([["a", "b"], ["a", "c", 1], ["a"]].map(document.sourceOf)).toEqual(["7.10", "y", undefined]);
  });

  it("keeps keys as written", () => {
    expect(read("7.10: a\n7.1: b\nTrue: c").value).toEqual({ "7.10": "a", "7.1": "b", True: "c" });
  });

  it("follows merge keys to the line that sets the value", () => {
    const document = read("a: &a\n  x: 1.0\nb: &b\n  y: 2\nc:\n  <<: [*a, *b]\n  y: 3");
    expect(document.value).toMatchObject({ c: { x: 1, y: 3 } });
    expect([document.lineOf(["c", "x"]), document.lineOf(["c", "y"])]).toEqual([2, 7]);
    expect(document.sourceOf(["c", "x"])).toBe("1.0");
  });

  it("reads custom tags as inert values", () => {
    const text = "a: !ENV [CI, false]\nb: !relative\nc: !!python/name:x.y\nd: !!python/object/apply:f {k: 1}";
    expect(read(text, { customTags: true }).value).toStrictEqual({
      a: new Tagged("!ENV", ["CI", false]),
      b: new Tagged("!relative", ""),
      c: new Tagged("!!python/name:x.y", ""),
      d: new Tagged("!!python/object/apply:f", { k: 1 }),
    });
  });

  it("accepts the unindented continuations that PyYAML accepts", () => {
    const document = read('a:\n  - b: [\n1,\n# note\n2\n]\nc: "one\ntwo"\nd: 3');
    expect(document.value).toEqual({ a: [{ b: [1, 2] }], c: "one two", d: 3 });
    expect(document.lineOf(["d"])).toBe(9);
  });

  it("lets the last duplicate win on request", () => {
    const document = read("a: 1\na: 2", { duplicateKeys: "last-wins" });
    expect([document.value, document.lineOf(["a"])]).toEqual([{ a: 2 }, 2]);
  });

  const laughs = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`);
  const chain = Array.from({ length: 120 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}]`);
  it.each([
    ["a: 1\na: 2", /line 2: this key is already set/],
    ["a:\n\tb: 1", /line 2: a tab/],
    ["a: [1\nb: 2\nc: 3\n", /line 2: a quote or a bracket/],
    ["a: [\n1]\nb: 2\nc: d: e", /line 4: this is not valid YAML/],
    ["```yaml\na: 1\n```", /code fence/],
    ["a:\u00a01\nb: 2", /non-breaking/],
    ["a: @bot", /line 1: .*quotes/],
    ["a:\n  - *.md", /line 2: .*quotes/],
    ["a: !ENV X", /line 1: .*tag/],
    ["a: 1\n---\nb: 2", /line 3: .*second YAML document/],
    ["a: &a [*a]", /its own anchor/],
    ["[".repeat(5000), /limit of 100 levels/],
    [["a0: &a0 x", ...chain].join("\n"), /limit of 100 levels/],
    [["a0: &a0 x", ...laughs].join("\n"), /aliases expand past the limit/],
  ])("refuses fault %# with its line and repair", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it("parses any text or refuses it as a Failure", () => {
    const piece = fc.constantFrom(..."a: |- |\n|  |[|]|{|}|\"|'|&x |*x|<<: |!t |!%|? |,|#|---|1".split("|"));
    const property = fc.property(fc.array(piece, { maxLength: 20, size: "max" }), (pieces) => {
      try {
        read(pieces.join(""), { customTags: true });
      } catch (error) {
        expect(error).toBeInstanceOf(Failure);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
