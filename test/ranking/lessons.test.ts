import { expect, it } from "vitest";
import { rankPages } from "../../src/ranking/rank.ts";
import { changeOf } from "../support/change.ts";
import { siteOf } from "./site.ts";

const CHORES = ["package-lock.json", "package.json", "CHANGELOG", "src/version.ts", "test/cli.test.ts"];
const site = await siteOf({
  "cli.md": "# Command line\n\nPass `--threads` to go faster.\n",
  "workers.md": "# Workers\n\nThe program has workers.\n",
  "colours.md": "# Colours\n\nThemes paint every widget.\n",
});
const change = await changeOf(
  { "src/cli.ts": 'program.option("--threads <n>", "workers");\n' },
  { "src/cli.ts": "program;\n", ...Object.fromEntries(CHORES.map((path) => [path, "1\n"])) },
);

const lesson = (kind, page, more = {}) => ({
  pull: 12,
  page: `docs/${page}`,
  kind,
  files: ["src/cli.ts"],
  ...more,
});
const many = (kind, page) => Array.from({ length: 20 }, (_, pull) => lesson(kind, page, { pull }));
const rank = (lessons) => rankPages(site, change, { lessons });
const pageOf = (page, lessons) => rank(lessons).find(({ path }) => path === `docs/${page}`);
const gain = (kind, more = {}) =>
  pageOf("workers.md", [lesson(kind, "workers.md", more)]).score - pageOf("workers.md", []).score;

it("shows a lesson as evidence, even on a page that shares no word", () => {
  const learned = ["a maintainer said it was missed for pull request 12, which also changed src/cli.ts"];
  expect(pageOf("colours.md", [lesson("missed", "colours.md")])).toMatchObject({
    learned,
    evidence: learned,
  });
});

it("weighs what was said above what was merged, each in its direction", () => {
  const gains = ["wrong", "dropped", undefined, "kept", "added", "missed"].map((kind) =>
    kind ? gain(kind) : 0,
  );
  expect(gains).toEqual([...new Set(gains)].sort((a, b) => a - b));
});

it("counts a lesson as far as the source files overlap", () => {
  expect(gain("missed", { files: ["src/cli.ts", "a.ts", "b.ts", "c.ts"] })).toBeCloseTo(gain("missed") / 2);
  expect(gain("missed", { files: ["src/cli.ts", ...CHORES] })).toBe(gain("missed"));
});

it.each([...CHORES, "src/other.ts"])("learns nothing through %s", (file) => {
  expect(rank([lesson("missed", "colours.md", { files: [file] })])).toEqual(rankPages(site, change));
});

it("learns nothing through a file whose pull requests are about all sorts of pages", () => {
  const others = [1, 2, 3, 4, 5].map((pull) => lesson("kept", `${pull}.md`, { pull }));
  expect(rank([...others, lesson("kept", "colours.md")])).toEqual(rank([]));
});

it("follows a source file through its rename", () => {
  const renamed = {
    ...change,
    files: [{ ...change.files[0], path: "src/new.ts", previousPath: "src/old.ts" }],
  };
  const lessons = [lesson("kept", "colours.md", { files: ["src/old.ts"] })];
  expect(rankPages(site, renamed, { lessons }).flatMap(({ learned = [] }) => learned)).toHaveLength(1);
});

it("cannot bury a page that names a removed thing, or leave the range of scores", () => {
  const ranked = rank([
    ...many("wrong", "cli.md"),
    ...many("missed", "colours.md"),
    ...many("wrong", "workers.md"),
  ]);
  expect(ranked[0].path).toBe("docs/cli.md");
  expect(ranked[0].learned).toHaveLength(3);
  for (const { score } of [...ranked, ...rank(many("missed", "cli.md"))]) {
    expect(score).toBeGreaterThanOrEqual(0);
    expect(score).toBeLessThanOrEqual(1);
  }
});
