import { describe, expect, it, vi } from "vitest";
import { memorySnapshot } from "../../src/files/memory.ts";
import { SettingsFailure, loadSettings, parseSettings } from "../../src/settings/load.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";

const PATH = ".github/docnerd.yml";
const parse = (text, host = "app") => parseSettings(Buffer.from(text), PATH, host);
const load = (files, owner = {}, host = "app") =>
  loadSettings({ repo: memorySnapshot(files), ownerDefaults: async () => memorySnapshot(owner), host });
const failureOf = (files, owner = {}) => load(files, owner).catch((error) => error);

describe("one file", () => {
  it.each(["", "# nothing\n", "llm:\nsite: ~\nrules_path:\n"])("gives the defaults for %j", (text) => {
    expect(parse(text)).toEqual({ settings: DEFAULT_SETTINGS, warnings: [] });
  });

  it.each([
    ["allow_new_files: No", { allow_new_files: false }],
    ["allow_new_files: 'false'", { allow_new_files: false }],
    ["branch_prefix: 7.10", { branch_prefix: "7.10" }],
    ["branch_prefix: bots/docs/", { branch_prefix: "bots/docs" }],
    ["rules_path: .\\docs\\rules\\", { rules_path: "docs/rules" }],
    ["rules_path: .", { rules_path: "" }],
    ["llm.model: other", { llm: { model: "other", fast_model: "claude-haiku-5-5" } }],
    [
      "pr_analysis: {max_files: '12', max_content_per_file: 9_000}",
      { pr_analysis: { max_files: 12, max_content_per_file: 9000 } },
    ],
    [
      "docs_pr: {labels: [7.10, no], reviewers: '@a'}",
      { docs_pr: { labels: ["7.10", "no"], reviewers: ["a"] } },
    ],
    ["docs_pr: {labels: []}", { docs_pr: { labels: [] } }],
    ["docs_fetcher: {max_files: 7}", { docs_fetcher: { max_priority_files: 7 } }],
    ["docs_fetcher: {max_priority_files: 9, max_files: 7}", { docs_fetcher: { max_priority_files: 9 } }],
    ["x-base: &b {name: 1.10}\ntarget_repo: {<<: *b}", { target_repo: { name: "1.10" } }],
    ["path_mappings: {7.10: 8.10}", { path_mappings: { "7.10": ["8.10"] } }],
    [
      "branches: {groups: {7.10: 7.10}, versions: {7.10: 8.10}}",
      { branches: { groups: { "7.10": ["7.10"] }, versions: { "7.10": "8.10" } } },
    ],
    [
      "x-b: &b {9: a, 8: b}\nbranches.by_base: {z: c, <<: *b, 1: 1.0}",
      {
        branches: {
          by_base: [
            ["z", ["c"]],
            ["9", ["a"]],
            ["8", ["b"]],
            ["1", ["1.0"]],
          ],
        },
      },
    ],
    ...["off", "false", "No"].map((word) => [`watch: {on_merge: ${word}}`, { watch: { on_merge: "off" } }]),
    [
      "watch:\n  skip_authors:\n  - dependabot[bot]\n  skip_titles: '!a/../*'",
      { watch: { skip_authors: ["dependabot[bot]"], skip_titles: ["!a/../*"] } },
    ],
    ["watch.wait_for.conclusions: Timed out", { watch: { wait_for: { conclusions: ["timed_out"] } } }],
    ["policy: {runs_per_day: 0}", { policy: { runs_per_day: 0 } }],
  ])("reads %j", (text, expected) => {
    expect(parse(text)).toMatchObject({ settings: expected, warnings: [] });
  });

  it.each([
    ["rules_path: a/../../b", /`rules_path` must be a path inside/],
    ["site: {config: /etc/x.yml}", /`site.config` must be a path inside/],
    ["branch_prefix: my docs", /`branch_prefix` must be valid/],
    ["allow_new_files: maybe", /must be `true` or `false`/],
    ["target_repo: acme/docs", /`target_repo` must hold keys, such as `owner/],
    ["pr_analysis: {max_files: 12.000}", /whole number/],
    ["doc_generation: {phased: {max_parallel_doc_calls: 500}}", /from 1 to 32/],
    ["doc_generation: {phased: {docnerd_cache: {path: .github/workflows/a.yml}}}", /outside `.github`/],
    ["trigger_phrase: write docs for", /starts with `@` or `\/`/],
    ["branches: {by_base: {main: core/*}}", /only where the key's one wildcard/],
    ["branches: {versions: {'*-*': v*}}", /only where the key's one wildcard/],
    ["branches: {groups: [a, b]}", /must map names to branches/],
    ["branches: {groups: {all: 'a, b'}}", /one an item/],
    ["policy: {branches: '!main'}", /no leading `!`/],
    ["watch: {on_merge: yes}", /`off` or `each` or `rolling`/],
    ["watch: {skip_authors: [dependabot[bot]]}", /needs quotes/],
    ["watch:\n  skip_titles:\n  - chore: bump*", /Put quotes round/],
    ["watch: {wait_for: {conclusions: []}}", /at least one/],
    ["- a", /must hold `key: value` lines/],
    ["#".repeat(300_000), /limit of 256 KB/],
  ])("refuses fault %#", (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });

  it("lists every problem with its line, and no value", async () => {
    const failure = await failureOf({ [PATH]: "llm: hunter2\n\ndoc_generation:\n  mode: hunter2\n" });
    expect(failure).toBeInstanceOf(SettingsFailure);
    expect(failure.message).toMatch(
      /docnerd.yml`, line 1: `llm`.*\n.*line 4: `doc_generation.mode` must be `phased`/,
    );
    expect(failure.message).not.toContain("hunter2");
  });

  it("suggests the key that was meant", () => {
    expect(parse("llm:\n  modle: a\nmax_rounds: 1\nzebra: 1\nghp_a1b2c3d4: 1").warnings).toEqual([
      expect.stringMatching(/line 2: `llm.modle`.*`llm.model`\?/),
      expect.stringMatching(/line 3: .*`doc_review_loop.max_rounds`\?/),
      expect.stringMatching(/line 4: `zebra`.*Remove it/),
      expect.stringMatching(/line 5: this key/),
    ]);
  });

  it("leaves placeholders unset", () => {
    const { settings, warnings } = parse(
      "llm:\n  api_key: ${KEY}\ntarget_repo:\n  owner: ${OWNER}",
      "action",
    );
    expect(settings).toEqual(DEFAULT_SETTINGS);
    expect(warnings).toEqual([expect.stringMatching(/line 4: `target_repo.owner`.*not expanded/)]);
  });
});

describe("credentials", () => {
  const TEXT = "llm: {api_key: hunter2, base_url: 'https://hunter2.example'}\ntarget_repo: {token: hunter2}";

  it.each(["app", "cli"])("are dropped from a repository's file by the %s", async (host) => {
    const loaded = await load({ [PATH]: TEXT }, {}, host);
    expect(loaded.warnings).toHaveLength(3);
    expect(JSON.stringify(loaded)).not.toContain("hunter2");
  });

  it("are honoured by the Action, and in a named file", async () => {
    expect((await load({ [PATH]: TEXT }, {}, "action")).settings.llm.api_key).toBe("hunter2");
    expect(parse(TEXT, "cli").settings.target_repo.token).toBe("hunter2");
  });
});

describe("layers", () => {
  it("puts the repository over the owner, key by key, in one read", async () => {
    const repo = memorySnapshot({
      [PATH]: "llm: {model: mine}\ndocs_pr: {labels: b}",
      "config.yaml": "rules_path: x",
    });
    const read = vi.spyOn(repo, "read");
    const owner = memorySnapshot({ [PATH]: "llm: {model: theirs, fast_model: quick}\ndocs_pr: {labels: a}" });
    const { settings } = await loadSettings({ repo, ownerDefaults: async () => owner, host: "app" });
    expect(settings).toMatchObject({
      llm: { model: "mine", fast_model: "quick" },
      docs_pr: { labels: ["b"] },
      rules_path: "rules",
    });
    expect(read).toHaveBeenCalledOnce();
  });

  it("reads docNerd's own config.yaml, and reports it when broken", async () => {
    expect((await load({ "config.yaml": "target_repo:\n  name: docs" })).settings.target_repo.name).toBe(
      "docs",
    );
    expect((await failureOf({ "config.yaml": "doc_review_loop: [" })).message).toContain(
      "`config.yaml`, line 1",
    );
  });

  it.each([
    "llm:\n  model: other",
    "port: 1\nhost: a\ntrigger_phrase: hey",
    "watch: [src]\nbranches: main",
    "a: {{ broken",
    "#".repeat(300_000),
  ])("passes over unrelated config.yaml %#", async (text) => {
    expect(await load({ "config.yaml": text })).toEqual({ settings: DEFAULT_SETTINGS, warnings: [] });
  });

  it.each([
    ["trigger_phrase: /docs for\nllm: 1", "/docs for"],
    ["llm: [\ntrigger_phrase: '/docs for' # ours", "/docs for"],
    ["trigger_phrase: @bot write", "@bot write"],
    ["llm: [", "/owner"],
  ])("salvages the trigger phrase from %j", async (text, phrase) => {
    const failure = await failureOf({ [PATH]: text }, { [PATH]: "trigger_phrase: /owner" });
    expect(failure.triggerPhrase).toBe(phrase);
  });
});
