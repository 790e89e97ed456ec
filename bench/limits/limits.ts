import { NO_CHANGE } from "../../src/change/change.ts";
import { checkEdits } from "../../src/checks/check-edits.ts";
import { lintSite } from "../../src/checks/lint.ts";
import { parseCommand } from "../../src/commands/parse.ts";
import { Failure } from "../../src/failure.ts";
import { memorySnapshot } from "../../src/files/memory.ts";
import { withRules } from "../../src/jobs/configuration.ts";
import { LIMITS } from "../../src/limits.ts";
import { DEFAULT_SETTINGS, type Settings } from "../../src/settings/schema.ts";
import { parseSettings } from "../../src/settings/load.ts";
import { loadSite } from "../../src/site/load.ts";
import type { Site } from "../../src/site/site.ts";

/** Builds an input of about this size, and returns the work to time. */
type Shape = (size: number) => () => unknown;

const fill = (unit: string, size: number): string => unit.repeat(Math.floor(size / unit.length));
const rows = (count: number, row: (index: number) => string): string[] =>
  Array.from({ length: count }, (_, index) => row(index));
const settingsOf = (text: string): Settings =>
  parseSettings(Buffer.from(text), "docnerd.yml", "app").settings;
const rulesOf = (text: string): ReturnType<typeof withRules> =>
  withRules({ settings: DEFAULT_SETTINGS, warnings: [] }, memorySnapshot({ "rules/terminology.yaml": text }));
const siteOf = (pages: readonly string[]): Promise<Site> =>
  loadSite(
    memorySnapshot({
      "mkdocs.yml": "site_name: x",
      ...Object.fromEntries(pages.map((text, index) => [`docs/${index}.md`, text])),
    }),
  );

const page =
  (unit: string): Shape =>
  (size) =>
  async () => {
    const original = fill(unit, size);
    const [site, { rules }] = await Promise.all([siteOf([original]), rulesOf("banned_terms: [simply]")]);
    await lintSite(site, rules);
    const edit = { path: "docs/0.md", original, text: `${original}\n\nOne more line.\n` };
    await checkEdits({ site, rules, change: NO_CHANGE, secrets: [] }, [edit], []);
  };

const PAGE_SIZE = LIMITS.pageBytes / 10;

const GROWTH: readonly (readonly [string, number, Shape])[] = [
  [
    "settings",
    LIMITS.settingsBytes - 99,
    (size) => () => settingsOf(`site:\n  ignore:\n${fill("    - docs/a/**\n", size)}`),
  ],
  ["rules", LIMITS.rulesBytes - 99, (size) => () => rulesOf(`banned_terms:\n${fill("  - simply\n", size)}`)],
  ["comment", 65_536, (size) => () => parseCommand(fill("@docNerd `[ ", size))],
  ["pages in a site", LIMITS.pages, (size) => () => siteOf(rows(size, (index) => `# Page ${index}\n`))],
  [
    "page: ordinary",
    PAGE_SIZE,
    page("## Title\n\nSome `code` and a [link](0.md#title).\n\n```sh\nrun\n```\n\n"),
  ],
  ["page: one line of brackets", PAGE_SIZE, page("[a](")],
  ["page: open backticks and tags", PAGE_SIZE, page("`` ` <a {{ ")],
  ["page: open fences", PAGE_SIZE, page("```a\n")],
  ["page: one paragraph", PAGE_SIZE, page("word word word\n")],
];

const bomb = rows(
  30,
  (level) => `k${level}: &k${level} [${level === 0 ? "x" : `*k${level - 1}, *k${level - 1}`}]`,
);

const REFUSALS: readonly (readonly [string, () => unknown])[] = [
  ["settings too large", () => settingsOf("#".repeat(LIMITS.settingsBytes + 1))],
  ["rules too large", () => rulesOf("#".repeat(LIMITS.rulesBytes + 1))],
  ["YAML too deep", () => settingsOf(`a: ${"[".repeat(50_000)}`)],
  ["YAML alias bomb", () => rulesOf(bomb.join("\n"))],
  ["too many pages", () => siteOf(rows(LIMITS.pages + 1, () => ""))],
];

async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function requireRefusal(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (error instanceof Failure) return;
    throw error;
  }
  throw new Error("An input past a limit was accepted.");
}

/** Linear work takes about ten times as long on ten times the input; quadratic work, a hundred. */
export async function benchLimits(): Promise<void> {
  for (const [name, size, shape] of GROWTH) {
    await shape(size / 10)();
    const small = await milliseconds(shape(size / 10));
    const large = await milliseconds(shape(size));
    console.log(
      `${name.padEnd(32)}${large.toFixed(0).padStart(6)} ms, ${(large / small).toFixed(1)} times a tenth of it`,
    );
  }
  for (const [name, work] of REFUSALS) {
    const time = await milliseconds(() => requireRefusal(work));
    console.log(`${name.padEnd(32)}${time.toFixed(0).padStart(6)} ms to refuse`);
  }
}
