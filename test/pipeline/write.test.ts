import { describe, expect, it } from "vitest";
import { adequacyReply, triageReply, writerReply } from "../../sandbox/script.ts";
import { ADD_LINE, CLI_PAGE, NEW_LINE, runPipeline, writes } from "../support/pipeline.ts";

const pages = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`docs/p${n}.md`, CLI_PAGE]));
const chooses = (site) => ({ triage: () => triageReply(Object.keys(site).map((path) => ({ path }))) });

it("makes one call a stage, and changes only the anchored bytes", async () => {
  const page = "\uFEFF# Command line  \r\n\n- `--quiet` prints nothing.\r\nLast";
  const { proposal, stages } = await runPipeline({ site: { "docs/cli.md": page } });
  expect(stages).toEqual(["narrative", "triage", "write", "adequacy", "review"]);
  expect(proposal.edits[0].text).toBe(page.replace("Last", `${NEW_LINE}\r\nLast`));
  expect(proposal.fates[0].fate).toEqual({ kind: "documented", pages: ["docs/cli.md"] });
  expect(proposal.receipt.calls).toBe(5);
});

it.each([
  ["missing", { find: "no such text", replace: "x" }],
  ["ambiguous", { find: "`", replace: "x" }],
])("sends a %s anchor back for repair", async (reason, bad) => {
  const { proposal, callsTo } = await runPipeline({
    script: { write: ({ count }) => writes(count ? ADD_LINE : bad) },
  });
  expect(callsTo("write")[1].turns[2].text).toContain(reason);
  expect(proposal.edits[0].text).toBe(`${CLI_PAGE}${NEW_LINE}\n`);
});

it.each([
  ["an anchor that is never mended", () => writes(ADD_LINE, { find: "absent", replace: "x" })],
  ["a cut-off answer", () => ({ text: writes(ADD_LINE), stopReason: "max_tokens" })],
  ["an unclosed edit", () => writes(ADD_LINE).replace("</edit>", "")],
  ["an overloaded service", () => ({ status: 529 })],
])("applies nothing and reports the page after %s", async (_, write) => {
  const { proposal } = await runPipeline({ script: { write } });
  expect(proposal.edits).toEqual([]);
  expect(proposal.skippedPages).toMatchObject([{ path: "docs/cli.md", reason: "failed" }]);
  expect(proposal.fates[0].fate.kind).toBe("left-out");
});

it("tells an already documented change from one that was left out", async () => {
  const already = await runPipeline({
    script: { write: () => writerReply({ why: "It is there.", already: [1] }) },
  });
  expect(already.proposal.fates[0].fate).toEqual({ kind: "already-documented", pages: ["docs/cli.md"] });

  const adequacy = () => adequacyReply({ leftOut: [{ change: 1, reason: "Too slight." }] });
  const slight = await runPipeline({ script: { triage: () => triageReply([]), adequacy } });
  expect(slight.proposal.fates[0].fate).toEqual({ kind: "left-out", reason: "Too slight." });
});

it("bounds the calls in flight, and starts the rest once the prefix is cached", async () => {
  const site = pages(6);
  let [running, most] = [0, 0];
  const write = async () => {
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve, 150));
    running--;
    return writes(ADD_LINE);
  };
  const settings = { doc_generation: { phased: { max_parallel_doc_calls: 2 } } };
  const { proposal, callsTo } = await runPipeline({ site, settings, script: { ...chooses(site), write } });
  expect(proposal.edits).toHaveLength(6);
  expect(most).toBe(2);
  expect(callsTo("write").map(({ usage }) => usage.cacheRead > 0)).toEqual([false, ...Array(5).fill(true)]);
  expect(callsTo("review")[0].usage.cacheRead).toBeGreaterThan(0);
});

it("names the pages past the limit", async () => {
  const site = pages(3);
  const { proposal } = await runPipeline({
    site,
    script: chooses(site),
    settings: { doc_generation: { max_pages: 2 } },
  });
  expect(proposal.skippedPages).toMatchObject([{ path: "docs/p2.md", reason: "over-limit" }]);
});

it("shows a long page's best sections, and keeps the rest of it", async () => {
  const page = `# Top\n\n## History\n\n${"Unrelated words.\n".repeat(400)}\n## Flags\n\n- \`--quiet\` prints nothing.\n`;
  const settings = { doc_generation: { phased: { per_doc_max_content_chars: 1000 } } };
  const { proposal, callsTo } = await runPipeline({ site: { "docs/cli.md": page }, settings });
  expect(callsTo("write")[0].turns[0].text.length).toBeLessThan(2000);
  expect(callsTo("write")[0].prompt).toContain("`--quiet` prints nothing");
  expect(proposal.edits[0].text).toBe(`${page}${NEW_LINE}\n`);
});

describe("expansion", () => {
  const creates = (path) => ({
    triage: () => triageReply([]),
    adequacy: () =>
      adequacyReply({
        gaps: [
          {
            path,
            changes: [1],
            instruction: "Explain it.",
            newPage: { title: "Logging", after: "docs/index.md" },
          },
        ],
      }),
    write: () =>
      writerReply({ why: "No page fits.", documents: [1], newPage: "# Logging\n\nUse `--verbose`." }),
  });

  it("creates a page and enters it in the navigation", async () => {
    const { proposal } = await runPipeline({ script: creates("docs/logging.md") });
    expect(proposal.edits).toMatchObject([
      { path: "docs/logging.md", text: "# Logging\n\nUse `--verbose`.\n" },
    ]);
    expect(proposal.otherWrites[0].text).toContain("index.md\n  - Logging: logging.md\n  - Command line");
  });

  it.each([
    ["the settings forbid it", "docs/logging.md", { settings: { allow_new_files: false } }],
    [
      "the rules forbid it",
      "docs/logging.md",
      { repo: { "rules/doc_generation.yaml": "create_new_files: {allowed: false}" } },
    ],
    ["it is outside the docs folder", "docs/../.github/x.md", {}],
    ["it is not Markdown", "docs/hook.py", {}],
  ])("creates no page when %s", async (_, path, options) => {
    const { proposal, stages } = await runPipeline({ script: creates(path), ...options });
    expect(stages).not.toContain("write");
    expect(proposal.skippedPages).toMatchObject([{ path, reason: "not-editable" }]);
  });
});

it("never edits a changelog, even when triage names it", async () => {
  const site = { "docs/changelog.md": "# Changelog\n\n## 1.0\n\n- `--quiet` prints nothing.\n" };
  const { proposal } = await runPipeline({ site, script: chooses(site) });
  expect(proposal.edits).toEqual([]);
});

it("puts the writer's open question before the person who reviews", async () => {
  const write = () => `${writes(ADD_LINE)}<question>Does it print to standard error?</question>`;
  const { proposal } = await runPipeline({ script: { write } });
  expect(proposal.findings).toEqual([
    { check: "question", path: "docs/cli.md", message: "Does it print to standard error?" },
  ]);
});
