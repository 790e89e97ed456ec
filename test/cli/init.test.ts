import { readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderSnapshot } from "../../src/git/folder.ts";
import { withRules } from "../../src/jobs/configuration.ts";
import { loadSettings, parseSettings } from "../../src/settings/load.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";
import { OLD_CONFIG, OLD_RULES } from "../compatibility/old-repository.ts";
import { editorMarks } from "../settings/editor.ts";
import { docnerd, scratch, write } from "../support/cli.ts";

const SETTINGS = ".github/docnerd.yml";
const SCHEMA = ".github/docnerd.schema.json";

function filesIn(folder: string): Record<string, string> {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = paths.filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile());
  return Object.fromEntries(files.map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

/** Runs `init` in a repository, and fails if it changes a file that was there. */
async function init(before = {}, ...args: string[]) {
  const root = scratch({ ".git/HEAD": "", ...before });
  const result = await docnerd(["init", ...args], { cwd: root });
  const files = filesIn(root);
  expect(files).toMatchObject(before);
  return { ...result, root, files };
}

async function configuration(root: string) {
  const repo = folderSnapshot(root);
  return withRules(await loadSettings({ repo, host: "app" }), repo);
}

test("writes settings that change nothing, their schema, and the built-in rules", async () => {
  const { status, stdout, stderr, root, files } = await init();
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(
    /^Wrote\n {2}\.github\/docnerd\.yml\n[^]*rules\/style\.yml[^]*Next[^]*doc for <branch>/,
  );
  expect(await configuration(root)).toMatchObject({ settings: DEFAULT_SETTINGS, warnings: [] });
  expect(filesIn(join(root, "rules"))).toEqual(filesIn("rules"));
  expect(files[SETTINGS]).toMatch(/^# yaml-language-server: \$schema=\.\/docnerd\.schema\.json\n/);
  expect(files[SCHEMA]).toBe(readFileSync("settings.schema.json", "utf8"));
});

test("each example is valid once uncommented, alone or with the others", async () => {
  const text = (await init()).files[SETTINGS];
  const examples = text.split("\n\n").slice(1);
  expect(examples.length).toBeGreaterThan(5);
  for (const example of [...examples, text]) {
    const yaml = example.replace(/^# (?= *[a-z_]+:)/gm, "");
    expect(yaml).toMatch(/^[a-z_]+:/m);
    expect(parseSettings(Buffer.from(yaml), SETTINGS, "app").warnings).toEqual([]);
    expect(editorMarks(yaml)).toEqual([]);
  }
});

test("names the docs repository, and a second run only reports an outdated schema", async () => {
  const { root, files } = await init({}, "--docs-repo", "acme/null");
  expect((await configuration(root)).settings.target_repo).toEqual({ owner: "acme", name: "null" });
  write(root, { [SCHEMA]: "{}" });
  const { stdout, stderr } = await docnerd(["init", root, "--docs-repo", "acme/null"]);
  expect(stdout).toMatch(/^Kept\n/);
  expect(stderr).toMatch(/^warning: .*delete it and run init again\.\n$/);
  expect(filesIn(root)).toEqual({ ...files, [SCHEMA]: "{}" });
});

test.each([
  [".github/docnerd.yaml", "rules_path: house-rules", "./docnerd.schema.json"],
  ["config.yaml", OLD_CONFIG, "./.github/docnerd.schema.json"],
])("does not shadow %s or its rules", async (path, text, schema) => {
  const before = { [path]: text, ...OLD_RULES };
  const { files, stdout, stderr } = await init(before, "--docs-repo", "acme/manual");
  expect(Object.keys(files).sort()).toEqual([...Object.keys(before), ".git/HEAD", SCHEMA].sort());
  expect(stdout).toContain(`Kept\n  ${path}\n  house-rules/`);
  expect(stderr).toContain("`name: manual` under `target_repo`");
  expect(stderr).toContain(`$schema=${schema}`);
});

test("adds nothing to docNerd's own rules, and ignores another tool's config.yaml", async () => {
  const { root, files } = await init({ "rules/style.yaml": "voice: ours", "config.yaml": "port: 80" });
  expect(readdirSync(join(root, "rules"))).toEqual(["style.yaml"]);
  expect(files).toHaveProperty([SETTINGS]);
});

test.each(["rules/alerts.yml", "rules/style.py", "rules/python/style.yml", "rules"])(
  "with an unrelated %s, puts the rules elsewhere",
  async (path) => {
    const { root, stdout } = await init({ [path]: "groups: []" });
    const { settings, warnings } = await configuration(root);
    expect([settings.rules_path, warnings]).toEqual([".github/docnerd-rules", []]);
    expect(filesIn(join(root, settings.rules_path))).toEqual(filesIn("rules"));
    expect(stdout).toContain("rules, which does not look like docNerd's");
  },
);

test("says what to set when it cannot point existing settings at the rules", async () => {
  const { stderr } = await init({ [SETTINGS]: "allow_new_files: no", "rules/alerts.yml": "groups: []" });
  expect(stderr).toContain("set `rules_path: .github/docnerd-rules`");
});

test("writes through no link, and warns outside a repository's root", async () => {
  const [root, elsewhere] = [scratch({ ".github/CODEOWNERS": "" }), scratch()];
  symlinkSync(elsewhere, join(root, "rules"));
  symlinkSync(join(elsewhere, "schema.json"), join(root, SCHEMA));
  const { status, stderr } = await docnerd(["init", root]);
  expect([status, readdirSync(elsewhere)]).toEqual([0, []]);
  expect(stderr).toContain("not the root of a git repository");
});

test.each([
  [{}, ["--docs-repo", "docs"], "Write it as OWNER/REPO"],
  [{}, ["--docs-repo", "https://github.com/acme/docs"], "Write it as OWNER/REPO"],
  [{}, ["--docs-repo", 'acme/"docs'], "Write it as OWNER/REPO"],
  [{}, ["missing"], '"missing" is not a folder'],
  [{ file: "" }, ["file/below"], "Check"],
  [{ ".github": "" }, [], "Check"],
  [{ [SETTINGS]: "watch: true" }, [], "line 1"],
])("with %o, `init %s` is refused and writes nothing", async (before, args, repair) => {
  const { status, stderr, files } = await init(before, ...args);
  expect([status, files]).toEqual([2, { ".git/HEAD": "", ...before }]);
  expect(stderr).toContain(repair);
});
