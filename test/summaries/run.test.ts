import { describe, expect, test, vi } from "vitest";
import { writerReply } from "../../sandbox/script.ts";
import { memorySnapshot } from "../../src/files/memory.ts";
import { blobId } from "../../src/files/snapshot.ts";
import { Budget, CapReached } from "../../src/pipeline/budget.ts";
import { parseCache } from "../../src/site/summaries/cache.ts";
import { changeOf } from "../support/change.ts";
import { ADD_LINE, CLI_PAGE, runPipeline, SOURCE, writes } from "../support/pipeline.ts";

const FILE = "DOCNERD_CACHE.yml";
const idOf = (text) => blobId(Buffer.from(text));
const CACHE = `version: 1
files:
  docs/cli.md:
    content_sha: ${idOf(CLI_PAGE)}
    description: All the flags.${" More.".repeat(100)} The end.
    description_updated_at: '2025-05-01T10:00:00+00:00'
  docs/index.md:
    content_sha: abc
    description: Out of date.
`;
const run = (options = {}, docnerd_cache = {}) =>
  runPipeline({ summaries: {}, settings: { doc_generation: { phased: { docnerd_cache } } }, ...options });
const noEdit = () => writerReply({ why: "Not its subject." });

/** A budget whose cap is reached at the calls that `isPast` picks. */
function capAt(isPast) {
  const price = { input: 0, output: 0, cacheRead: 0, cacheWrite: 0 };
  const budget = new Budget(new Map([["any", price]]), 1);
  const spend = budget.spend.bind(budget);
  budget.spend = (model, request, subject) =>
    isPast(subject) ? Promise.reject(new CapReached("At the cap.")) : spend(model, request, subject);
  return { budget };
}

test("gives triage the fresh summaries, and describes the opened page after its edit", async () => {
  const { proposal, stages, callsTo } = await run({ site: { [FILE]: CACHE } });
  expect(callsTo("triage")[0].prompt).toContain("Summary: All the flags.");
  expect(callsTo("triage")[0].prompt).not.toMatch(/Out of date|The end/);
  expect(stages).toEqual(["narrative", "triage", "write", "adequacy", "review", "describe"]);
  expect(proposal.receipt.calls).toBe(6);
  expect(callsTo("describe")[0].prompt).toContain("--verbose");
  const { summaries } = parseCache(proposal.otherWrites[0].text, FILE);
  expect(summaries.get("docs/cli.md").content_sha).toBe(idOf(proposal.edits[0].text));
  expect(summaries.get("docs/index.md").description).toBe("Out of date.");
});

test("asking again gives the same bytes without a call", async () => {
  const { otherWrites } = (await run()).proposal;
  const again = await run({ summaries: { earlier: memorySnapshot({ [FILE]: otherWrites[0].text }) } });
  expect([again.proposal.otherWrites, again.callsTo("describe")]).toEqual([otherWrites, []]);
});

test.each([
  ["no page is edited", { script: { write: noEdit } }, {}],
  ["the run is dry", { summaries: { access: "read" }, site: { [FILE]: CACHE } }, {}],
  ["it may not be created", { summaries: { access: "update" } }, {}],
  ["it is not enabled", { site: { [FILE]: CACHE } }, { enabled: false }],
])("describes nothing when %s", async (_, options, keys) => {
  const { proposal, callsTo } = await run(options, keys);
  expect([proposal.otherWrites, callsTo("describe")]).toEqual([[], []]);
});

test.each([
  ["line 1", { site: { [FILE]: "files: a: b" } }],
  ["version 2", { site: { [FILE]: "version: 2\nfiles: {}\n" } }],
  ["not a summary cache", { site: { [FILE]: "version: 1\nname: ours\n" } }],
  ["a link", { site: { [FILE]: { symlink: "mkdocs.yml" } } }],
  ["a folder", { site: { [`${FILE}/a`]: "" } }],
  ["16 MB", { site: { [FILE]: new Uint8Array(17 * 1024 * 1024) } }],
  ["no summary", { script: { describe: () => "Sorry." } }],
  ["At the cap", { input: capAt((subject) => subject === "the page summaries") }],
])("keeps the edit and leaves the file alone: %s", async (notice, options) => {
  const { proposal } = await run(options);
  expect([proposal.edits.length, proposal.otherWrites]).toEqual([1, []]);
  expect(proposal.notices).toEqual([expect.stringContaining(notice)]);
});

test("commits no secret", async () => {
  const text = `the-operators-\u200Bown-secret ghp_${"a1B2".repeat(9)}`;
  const { proposal } = await run({
    script: { describe: () => `<description number="1">${text}</description>` },
  });
  const { summaries } = parseCache(proposal.otherWrites[0].text, FILE);
  expect(summaries.get("docs/cli.md").description).toBe("[redacted] [redacted]");
});

test("keeps the mechanical fixes when triage would pass the cap", async () => {
  const { proposal, stages } = await run({
    change: changeOf(SOURCE[0], { "src/cli.ts": 'program.option("--silent", "print nothing");\n' }),
    input: capAt((subject) => subject === "the choice of pages"),
  });
  expect(stages).toEqual(["narrative"]);
  expect(proposal.edits[0].text).toContain("--silent");
  expect(proposal.skippedPages).toMatchObject([{ reason: "over-limit", detail: "At the cap." }]);
});

describe("keys", () => {
  test("path, the token limits and max_chars_for_describe", async () => {
    const allowed = async (keys) => {
      const input = capAt(() => false);
      const spend = vi.spyOn(input.budget, "spend");
      const result = await run({ input }, keys);
      const tokens = spend.mock.calls.map(([, request]) => request.maxTokens);
      return { ...result, gate: tokens[1], summary: tokens.at(-1) };
    };
    const usual = await allowed({});
    const keys = {
      path: "meta/s.yml",
      gate_max_tokens: 1,
      describe_max_tokens: 48,
      max_chars_for_describe: 20,
    };
    const { proposal, callsTo, gate, summary } = await allowed(keys);
    expect(proposal.otherWrites[0].path).toBe("meta/s.yml");
    expect(gate).toBeLessThan(usual.gate);
    expect(usual.summary - summary).toBe(2000);
    expect(callsTo("describe")[0].prompt).not.toContain("--quiet");
  });

  test.each([true, false])("check_commit_after_description: %s", async (check) => {
    const { callsTo } = await run(
      { site: { [FILE]: CACHE }, summaries: { lastCommitAt: async () => "2025-06-01T00:00:00Z" } },
      { check_commit_after_description: check },
    );
    expect(callsTo("triage")[0].prompt.includes("All the flags.")).toBe(!check);
  });

  const many = {
    site: Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`docs/p${n}.md`, `# Page ${n}\n`])),
    script: { write: ({ path }) => (path === "docs/cli.md" ? writes(ADD_LINE) : noEdit()) },
  };

  test("use_description_gate: false opens every page, best first", async () => {
    const { proposal, callsTo } = await run(many, { use_description_gate: false });
    expect([callsTo("triage").length, callsTo("write").length]).toEqual([0, 32]);
    expect(callsTo("write")[0].prompt).toContain('<page path="docs/cli.md"');
    expect(callsTo("write")[0].prompt.match(/^- docs\//gm)).toHaveLength(15);
    expect([proposal.edits.length, proposal.skippedPages.length]).toEqual([1, 10]);
  });

  test("use_description_gate: false stops at the cap", async () => {
    const input = capAt((subject) => subject.includes("docs/p"));
    const { proposal } = await run({ ...many, input }, { use_description_gate: false });
    expect(proposal.edits).toHaveLength(1);
    expect(proposal.notices).toContain("I stopped with 16 of 32 pages not yet opened.");
  });
});
