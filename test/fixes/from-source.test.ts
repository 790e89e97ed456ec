import { expect, it } from "vitest";
import { applyFixes } from "../../src/fixes/apply.ts";
import { findStale } from "../../src/fixes/stale.ts";
import { changeOf } from "../support/change.ts";

async function outcome(path, source, [from, to], text) {
  const { facts } = await changeOf({ [path]: source }, { [path]: source.replace(from, to) });
  const stale = findStale([{ path: "docs/a.md", text }], facts);
  return { text: applyFixes(text, stale), reported: stale.filter(({ fix }) => !fix).length };
}

const PAGE = "Pass `--threads`.\n";

it.each([
  ["a.py", 'p.add_argument("--threads", help="workers")'],
  ["a.py", 'p.add_argument("--threads", default=4)'],
  ["a.ts", 'program.option("--threads <n>", "workers");'],
])("fixes a flag whose line in %s is otherwise the same: %s", async (path, source) => {
  expect(await outcome(path, source, ["threads", "jobs"], PAGE)).toEqual({
    text: "Pass `--jobs`.\n",
    reported: 0,
  });
});

it.each([
  ["a.py", 'p.add_argument("--threads")', 1],
  ["a.js", 'if (process.argv.includes("--threads")) go();', 1],
  ["a.py", 'if "--threads" in sys.argv: go()', 1],
  ["a.rs", 'fn f(a: &str) { match a { "--threads" => go(), _ => () } }', 1],
  ["a.js", 'spawn("other", ["--threads"]);', 0],
])("changes nothing on thin evidence in %s: %s", async (path, source, reported) => {
  expect(await outcome(path, source, ["threads", "jobs"], PAGE)).toEqual({ text: PAGE, reported });
});

it("takes a table for the signature above it, and not for another's", async () => {
  const entry = (name, value) =>
    `\`${name}(host)\` does it.\n\n| Name | Default |\n|-|-|\n| \`timeout\` | \`${value}\` |\n\n`;
  const { text } = await outcome(
    "a.py",
    "def connect(host, timeout=30): pass",
    ["30", "60"],
    entry("connect", 30) + entry("listen", 30),
  );
  expect(text).toBe(entry("connect", 60) + entry("listen", 30));
});

it("knows a signature in a fence by its types", async () => {
  const page = (more) => `\`\`\`ts\nopenStore(url: string${more})\n\`\`\`\n`;
  const source = "export function openStore(url: string) {}";
  expect((await outcome("a.ts", source, ["string", "string, wait = 1"], page(""))).text).toBe(
    page(", wait = 1"),
  );
});
