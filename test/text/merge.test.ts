import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { areFarApart, mergeTexts } from "../../src/text/merge.ts";

const folder = mkdtempSync(join(tmpdir(), "docnerd-merge-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Undefined when git sees a conflict. */
function gitMerge(base: string, ours: string, theirs: string): string | undefined {
  const files = { ours, base, theirs };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const { status, stdout } = spawnSync("git", ["merge-file", "-p", ...Object.keys(files)], { cwd: folder });
  return status === 0 ? stdout.toString() : undefined;
}

/** Null becomes a line of its own words. The others repeat, as they do in Markdown. */
const lines = (minLength: number, maxLength: number) =>
  fc.array(fc.constantFrom(null, null, null, "\n", "\n", "```\n"), { minLength, maxLength, size: "max" });
const edits = fc.array(
  fc.record({
    at: fc.nat(24),
    removed: fc.nat(2),
    added: lines(0, 2),
    movedTo: fc.option(fc.nat(24), { freq: 2 }),
  }),
  { minLength: 1, maxLength: 2 },
);
const sides = fc.tuple(lines(4, 24), edits, edits).map(([start, ...both]) => {
  let count = 0;
  const worded = (shapes) => shapes.map((line) => line ?? `line ${count++}\n`);
  const base: string[] = worded(start);
  const [ours, theirs] = both.map((some) => {
    const side = [...base];
    for (const { at, removed, added, movedTo } of some) {
      const cut = side.splice(at % (side.length + 1), removed, ...worded(added));
      if (movedTo !== null) side.splice(movedTo, 0, ...cut);
    }
    return side;
  });
  return [base, ours, theirs] as const;
});

test("whatever is left for git to merge, git merges, and to the same text", () => {
  let left = 0;
  const property = fc.property(sides, (all) => {
    const [base, ours, theirs] = all.map((side) => side.join(""));
    if (!areFarApart(base, ours, theirs)) return;
    left++;
    expect(gitMerge(base, ours, theirs)).toEqual(expect.any(String));
    expect(mergeTexts(base, ours, theirs)).toBe(gitMerge(base, ours, theirs));
  });
  fc.assert(property, { seed: 1, numRuns: 400, unbiased: true });
  expect(left).toBeGreaterThan(50);
});

test("a merge loses no line that a side added or both kept, and revives none", () => {
  const property = fc.property(sides, ([base, ours, theirs]) => {
    const merged = mergeTexts(base.join(""), ours.join(""), theirs.join(""));
    if (merged === undefined) return;
    for (const line of [...base, ...ours, ...theirs].filter((one) => one.startsWith("line"))) {
      const holders = [ours, theirs].filter((side) => side.includes(line)).length;
      if (holders === 2 || (holders === 1 && !base.includes(line))) expect(merged).toContain(line);
      if (holders === 0) expect(merged).not.toContain(line);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000, unbiased: true });
});

test.each([
  ["line endings", ["a\r\nb\r\nc", "A\r\nb\r\nc", "a\r\nb\r\nC"], "A\r\nb\r\nC"],
  ["the same change twice", ["a\n", "b\n", "b\n"], "b\n"],
  ["neighbouring lines", ["a\nb\n", "A\nb\n", "a\nB\n"], undefined],
  ["two additions to an empty file", ["", "a\n", "b\n"], undefined],
])("%s go as in git", (_, [base, ours, theirs], merged) => {
  expect([mergeTexts(base, ours, theirs), gitMerge(base, ours, theirs)]).toEqual([merged, merged]);
});

test("repeated lines that only git may see a conflict in are not left to it", () => {
  const [base, ours, theirs] = ["a\nb\n\nc\n", "a\n\n\nc\n", "a\n\nc\n"];
  expect([areFarApart(base, ours, theirs), gitMerge(base, ours, theirs)]).toEqual([false, undefined]);
});

test("a long page merges, unless its changes are too far apart to align", () => {
  const page = (length: number) => Array.from({ length }, (_, at) => `${at}\n`).join("");
  expect(mergeTexts(page(5000), `a\n${page(5000)}`, `${page(5000)}z\n`)).toBe(`a\n${page(5000)}z\n`);
  expect(mergeTexts(page(20_000), `a\n${page(20_000)}`, `${page(20_000)}z\n`)).toBeUndefined();
});
