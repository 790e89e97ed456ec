import { describe, expect, it } from "vitest";
import { branchesForBase, resolveTargets } from "../../src/jobs/targets.ts";
import { parseSettings } from "../../src/settings/load.ts";
import { openDocs } from "../github/sandbox.ts";

const BRANCHES = [
  "core/v7.1",
  "core/v7.10",
  "core/v7.2",
  "sdk/v7.1",
  "a-port-of-sdk/v7.1",
  "docnerd/1-core-v7.1",
];
const VERSIONS = JSON.stringify([
  { version: "CLI-7.1", aliases: ["CLI-Latest"] },
  { version: "SDK-7.1", aliases: ["latest"] },
]);
const SOURCE = { owner: "acme", name: "app", defaultBranch: "trunk" };
const settingsOf = (yaml) => parseSettings(Buffer.from(`branches: ${yaml}`), "docnerd.yml", "app").settings;

async function withDocs(published = { "versions.json": VERSIONS }, branches = BRANCHES) {
  const { origin, repo, asked } = await openDocs({ files: { "a.md": "A" } });
  const heads = new Map(branches.map((name) => [name, origin.commit(name, { files: { "a.md": name } })]));
  origin.commit("gh-pages", { files: published });
  const resolve = (names, yaml = "{}", base = "release/7.10") =>
    resolveTargets(names, {
      source: SOURCE,
      docs: repo,
      settings: settingsOf(yaml),
      baseBranch: async () => base,
    });
  const found = (...names) => names.map((branch) => ({ kind: "found", branch, head: heads.get(branch) }));
  return { resolve, found, asked };
}

const missing = (branch, nearest, note) => ({ kind: "missing", branch, nearest, note });

describe("resolveTargets", () => {
  it("finds a branch in one request", async () => {
    const { resolve, found, asked } = await withDocs();
    expect(await resolve(["core/v7.1", "core/v7.1"], "{versions: {'*': sdk/v7.1}}")).toEqual(
      found("core/v7.1"),
    );
    expect(asked()).toEqual(["/git/ref/{ref}"]);
  });

  it("suggests branches, but no work branch", async () => {
    const { resolve } = await withDocs();
    expect(await resolve(["1-core-v7.1"])).toEqual([missing("1-core-v7.1", ["core/v7.1"])]);
  });

  it("expands groups in the order typed, with no repeats and no work branches", async () => {
    const { resolve, found } = await withDocs();
    const groups = "{groups: {main: core/*, Old: ['*/*v7.1', sdk/v7.0], none: [x/*, y]}}";
    expect(await resolve(["core/v7.2", "MAIN", "old", "none"], groups)).toEqual([
      ...found("core/v7.2", "core/v7.1", "core/v7.10", "a-port-of-sdk/v7.1", "sdk/v7.1"),
      missing("sdk/v7.0", ["sdk/v7.1"], "The group `old` lists it, in `branches.groups`."),
      missing("none", [], "The group `none` in `branches.groups` matches no branch."),
    ]);
  });

  it("refuses more than ten branches", async () => {
    const { resolve } = await withDocs(
      undefined,
      Array.from({ length: 11 }, (_, n) => `v${n}`),
    );
    expect(await resolve(["some"], "{groups: {some: v?}}")).toHaveLength(10);
    await expect(resolve(["all"], "{groups: {all: v*}}")).rejects.toThrow("11 branches, and the limit is 10");
  });

  it("takes `auto` from the base branch", async () => {
    const { resolve, found } = await withDocs();
    const yaml = "{groups: {sdks: sdk/*}, by_base: {release/*: [core/v*, sdks], loop: auto}}";
    expect(await resolve(["auto"], yaml)).toEqual(found("core/v7.10", "sdk/v7.1"));
    expect(await resolve(["auto"], yaml, "loop")).toEqual([missing("auto", [])]);
    expect(await resolve(["Auto"], yaml, "topic")).toEqual([
      missing("Auto", [], "`branches.by_base` names no docs branch for the base branch `topic`."),
    ]);
  });

  it.each(["versions.json", "docs/versions.json"])(
    "resolves what the settings and %s make certain",
    async (path) => {
      const { resolve, found } = await withDocs({ [path]: VERSIONS });
      expect(
        await resolve(["CLI-7.10", "cli-latest", "CLI-7.1", "latest"], "{versions: {CLI-*: core/v*}}"),
      ).toEqual([
        ...found("core/v7.10", "core/v7.1"),
        missing(
          "latest",
          ["sdk/v7.1", "a-port-of-sdk/v7.1", "core/v7.1"],
          "`latest` is Mike's alias for version `SDK-7.1`, not a branch.",
        ),
      ]);
    },
  );

  it("never guesses a version's branch", async () => {
    const { resolve } = await withDocs(undefined, ["core/v7.1", "core/v7.10"]);
    expect(await resolve(["CLI-7.1"])).toEqual([
      missing("CLI-7.1", ["core/v7.1"], "`CLI-7.1` is a Mike version, not a branch."),
    ]);
    expect(await resolve(["CLI-7.1"], "{versions: {CLI-*: core/v*, CLI-7.1: core/v7.10}}")).toEqual([
      missing("CLI-7.1", ["core/v7.1", "core/v7.10"], expect.stringContaining("more than one branch")),
    ]);
  });

  it.each([{ "versions.json": "[{" }, { "versions.json": "{}" }, { "a/b/versions.json": VERSIONS }])(
    "passes over unusable versions %#",
    async (published) => {
      const { resolve } = await withDocs(published, []);
      expect(await resolve(["latest"])).toEqual([missing("latest", [])]);
    },
  );
});

describe("branchesForBase", () => {
  const DOCS = { owner: "acme", name: "docs", defaultBranch: "live" };

  it.each([
    ["{}", "topic", SOURCE, ["topic"]],
    ["{}", "trunk", DOCS, ["live"]],
    ["{}", "topic", DOCS, []],
    ["{by_base: {next: v9}}", "trunk", SOURCE, []],
    ["{by_base: {'*': first, 7: second}}", "7", DOCS, ["first"]],
    ["{by_base: {7.1: a, 7.10: 8.10}}", "7.10", DOCS, ["8.10"]],
    ["{by_base: {wip/*: [], '*': v*}}", "wip/a", DOCS, []],
    ["{by_base: {v*.x: core/*}}", "v$&.x", DOCS, ["core/$&"]],
  ])("under %s, maps %s", (yaml, base, docs, expected) => {
    expect(branchesForBase(base, settingsOf(yaml), SOURCE, docs)).toEqual(expected);
  });
});
