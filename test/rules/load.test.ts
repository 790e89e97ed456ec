import { readFileSync, readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { memorySnapshot } from "../../src/files/memory.ts";
import { loadRules } from "../../src/rules/load.ts";

const root = new URL("../../rules/", import.meta.url);
const builtIn = memorySnapshot(
  Object.fromEntries(readdirSync(root).map((name) => [name, readFileSync(new URL(name, root))])),
);
const load = (files, folder = "rules") => loadRules(memorySnapshot(files), folder, builtIn);

it("falls back on built-in rules that impose no house style", async () => {
  const { rules, warnings } = await load({ "rules/README.md": "", "rules/deep/a.yml": "a: 1" });
  expect(rules.groups.map(({ name }) => name)).toEqual([
    "doc_generation",
    "structure",
    "style",
    "terminology",
  ]);
  expect(rules).toMatchObject({
    sentenceMaxWords: 50,
    headingStyle: undefined,
    requiredSections: [],
    bannedTerms: [],
    allowsNewPages: true,
  });
  expect(warnings).toEqual([]);
});

it("warns of a chosen folder with no rules, and of a symlink", async () => {
  const { warnings } = await load({ "style/a.yml": { symlink: "../b.yml" } }, "style");
  expect(warnings).toEqual([
    expect.stringContaining("symbolic link"),
    expect.stringContaining("built-in rules"),
  ]);
});

it("passes on every file whole, whatever its shape", async () => {
  const { rules } = await load({
    "rules/a.yaml": "\uFEFF# Why\r\n- Be kind\r\n",
    "rules/b.json": "[1]",
    "rules/c.yml": "",
  });
  expect(rules.groups).toEqual([
    { name: "a", text: "# Why\n- Be kind" },
    { name: "b", text: "[1]" },
  ]);
});

it("reads known keys at the top or under the file's name, as people spell them", async () => {
  const { rules, warnings } = await load({
    "rules/style.yml": "style:\n  sentence_max_words: '25'",
    "rules/structure.json": '{\n\t"heading_style": "Title Case",\n\t"required_sections": "Overview"\n}',
    "rules/terminology.yml": "preferred_terms:\n  7.10: 7.20\nbanned_terms: [just, no, 1.0]",
    "rules/words.yml": "preferred_terms:\n  - repo: repository\nbanned_terms: just",
  });
  expect(warnings).toEqual([]);
  expect(rules).toMatchObject({
    sentenceMaxWords: 25,
    headingStyle: "title_case",
    requiredSections: ["Overview"],
    bannedTerms: ["just", "no", "1.0"],
  });
  expect(Object.fromEntries(rules.preferredTerms)).toEqual({ "7.10": "7.20", repo: "repository" });
});

it.each([
  ["{allowed: no}", false],
  ["false", false],
  ["{allowed: false, exceptions: []}", false],
  ["{allowed: false, exceptions: [A new product]}", true],
  ["{require_justification: true}", true],
])("reads create_new_files: %s", async (value, expected) => {
  const { rules } = await load({ "rules/doc_generation.yml": `create_new_files: ${value}` });
  expect(rules.allowsNewPages).toBe(expected);
});

it("warns of what code cannot check", async () => {
  const { warnings } = await load({
    "rules/a.yml": "baned_terms: [a]\nsentence_max_words: short\npreferred_terms:\n  - a -> b",
  });
  expect(warnings).toEqual([
    expect.stringMatching(/line 1: .*`banned_terms`/),
    expect.stringMatching(/line 2: .*whole number/),
    expect.stringMatching(/line 3: .*"config": "configuration"/),
  ]);
});

it.each(["  ", "  - "])("shows the right form for an arrow after %j", async (lead) => {
  const text = `preferred_terms:\n${lead}"config" -> "configuration"\n${lead}"repo" -> "repository"\n`;
  await expect(load({ "rules/terminology.yaml": text })).rejects.toThrow(
    /terminology.yaml`, line 2: .*`"config": "configuration"`/,
  );
});

it("refuses rules that are too large together", async () => {
  const half = "#".repeat(600_000);
  await expect(load({ "rules/a.yml": half, "rules/b.yml": half })).rejects.toThrow("limit of 1 MB");
});
