import { expect, it } from "vitest";
import { assessNeed } from "../../src/ranking/docs-needed.ts";
import { changeOf } from "../support/change.ts";
import { siteOf } from "./site.ts";

const CODE = "def send(data):\n    size = len(data)\n    return size\n";
const TESTS = "def test_a():\n    a = 1\n    b = 2\n    c = 3\n    assert send([a, b, c])\n";

it("is silent on a refactoring, whatever its title says", async () => {
  const after = { "app.py": CODE.replaceAll("size", "count") };
  expect(assessNeed(await changeOf({ "app.py": CODE }, after, { title: "feat: new" })).needed).toBe(false);
});

it("is silent on tests alone", async () => {
  expect(assessNeed(await changeOf({}, { "tests/test_app.py": TESTS }))).toMatchObject({
    score: 0,
    parts: [],
  });
});

it("speaks for new, tested behaviour, and its parts add up", async () => {
  const after = { "app.py": `${CODE}\ndef cancel(job):\n    job.stop()\n`, "tests/test_app.py": TESTS };
  const { needed, score, parts } = assessNeed(await changeOf({ "app.py": CODE }, after));
  expect(needed).toBe(true);
  expect(parts.map(({ reason }) => reason).join(" ")).toContain("The tests grow by 5 lines");
  expect(parts.reduce((sum, { points }) => sum + points, 0)).toBe(score);
});

it("speaks for a removed flag, though the code shrinks", async () => {
  const before = { "cli.ts": 'program.option("--quiet");\nprogram.option("--loud");\n' };
  const need = assessNeed(await changeOf(before, { "cli.ts": 'program.option("--quiet");\n' }));
  expect(need.needed).toBe(true);
  expect(need.parts[0].reason).toContain("--loud");
});

it("speaks for a removed function only when a page names it", async () => {
  const change = await changeOf({ "app.py": `${CODE}\ndef flush_queue():\n    pass\n` }, { "app.py": CODE });
  expect(assessNeed(change, await siteOf({ "a.md": "Call `send()`.\n" })).needed).toBe(false);
  const need = assessNeed(change, await siteOf({ "a.md": "Call `flush_queue()`.\n" }));
  expect(need.needed).toBe(true);
  expect(need.parts[0].reason).toContain("Line 1 of docs/a.md");
});
