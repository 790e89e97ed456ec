import { expect, it } from "vitest";
import { narrativeReply, triageReply, verdictReply, writerReply } from "../../sandbox/script.ts";
import { Failure } from "../../src/failure.ts";
import { CLI_PAGE, renameQuiet, runPipeline, writes } from "../support/pipeline.ts";

const [CLI, INDEX] = ["docs/cli.md", "docs/index.md"];
const REWORD = { find: "to sync.", replace: "to sync folders." };
const INSTRUCTION = "Say what it syncs.";

const runRevision = (revision = {}, { script = {}, ...options } = {}) =>
  runPipeline({
    revision: { instruction: INSTRUCTION, pages: [CLI], ...revision },
    script: { write: () => writes(REWORD), ...script },
    ...options,
  });

it.each([
  ["changes", {}],
  ["none", { narrative: () => narrativeReply([]) }],
])("revises the only page of the PR when the narrative has %s", async (_, script) => {
  const { proposal, stages, calls } = await runRevision({}, { script });
  expect(stages).toEqual(["narrative", "write", "review"]);
  for (const { prompt } of calls) expect(prompt).toContain(INSTRUCTION);
  expect(proposal).toMatchObject({
    edits: [{ path: CLI, text: CLI_PAGE.replace(REWORD.find, REWORD.replace) }],
    fates: [],
    review: { kind: "approved" },
  });
});

it.each([
  [{ line: 3 }, "Run `tool` to sync."],
  [{ excerpt: "+Run it." }, "+Run it."],
  [{ line: 99, excerpt: "+Run it." }, "+Run it."],
])("revises the commented page, and shows what the comment at %j stands on", async (place, text) => {
  const { stages, callsTo } = await runRevision({ pages: [INDEX, CLI], at: { path: CLI, ...place } });
  expect(stages).not.toContain("triage");
  expect(callsTo("write")[0].prompt).toContain(`<commented path="${CLI}">\n${text}\n</commented>`);
});

it("shows the commented part of a page that is too long to show whole", async () => {
  const filler = "## Verbose\n\n`--verbose` prints each file.\n\n".repeat(200);
  const { callsTo } = await runRevision(
    { instruction: "Reword this.", at: { path: CLI, line: 803 } },
    {
      site: { [CLI]: `${filler}${CLI_PAGE}` },
      settings: { doc_generation: { phased: { per_doc_max_content_chars: 2000 } } },
    },
  );
  expect(callsTo("write")[0].turns[0].text).toContain("Run `tool` to sync.");
});

it.each([
  ["Fix the typo in `docs/cli.md`.", false],
  ["Shorten the command line page.", false],
  ["Say it in index.md.", true],
  ["Move it to ../docs/index.md", true],
  ["Put it on the “Tool” page too.", true],
])("asks triage about %j: %s", async (instruction, isAsked) => {
  expect((await runRevision({ instruction })).stages.includes("triage")).toBe(isAsked);
});

it("shows triage the instruction, and the PR's pages first", async () => {
  const site = { "docs/faq.md": "# Questions\n" };
  const { proposal, callsTo } = await runRevision({ pages: ["docs/faq.md", INDEX] }, { site });
  const [{ prompt }] = callsTo("triage");
  expect(prompt).toContain(INSTRUCTION);
  expect(prompt.match(/(?<=<candidate path=")[^"]+/g)).toEqual(["docs/faq.md", INDEX, CLI]);
  expect(proposal.edits).toMatchObject([{ path: CLI }]);
});

it("says so when triage finds no page", async () => {
  const { proposal } = await runRevision(
    { pages: [CLI, INDEX] },
    { script: { triage: () => triageReply([]) } },
  );
  expect(proposal).toMatchObject({ edits: [], notices: [expect.stringContaining("Name the page")] });
});

it("leaves alone the stale lines that it found there", async () => {
  const site = { [INDEX]: "# Tool\n\nPass `--quiet`.\n" };
  const { proposal, stages } = await runRevision({}, { site, change: renameQuiet() });
  expect(stages).toEqual(["narrative", "write", "review"]);
  expect(proposal).toMatchObject({ edits: [{ text: expect.stringContaining("--quiet") }], findings: [] });
});

it("raises a stale line that it wrote", async () => {
  const write = ({ count }) => (count ? writes() : writes({ find: "to sync.", replace: "with `--quiet`." }));
  const { proposal, callsTo } = await runRevision({}, { script: { write }, change: renameQuiet() });
  expect(callsTo("write")[1].prompt).toContain("Mend this at line 3");
  expect(proposal.findings).toMatchObject([{ path: CLI, line: 3 }]);
});

it("sends the reviewer's findings back to the writer", async () => {
  const review = ({ count }) => verdictReply(count ? [] : [{ path: CLI, message: "Say which." }]);
  const write = ({ count }) => writes(count ? { find: "folders", replace: "two folders" } : REWORD);
  const { proposal } = await runRevision({}, { script: { review, write } });
  expect(proposal.edits[0].text).toContain("two folders");
  expect(proposal.review).toEqual({ kind: "approved", rounds: 2 });
});

it("withholds damage, whatever was asked", async () => {
  const write = ({ count }) => (count ? writes() : writes({ find: "to sync.", replace: "[here](gone.md)." }));
  const { proposal } = await runRevision({ instruction: "Link to gone.md." }, { script: { write } });
  expect(proposal).toMatchObject({ edits: [], skippedPages: [{ path: CLI, reason: "withheld" }] });
});

it("gives the writer's reason for declining, and no other", async () => {
  const script = { write: () => writerReply({ why: "The source shows no such thing." }) };
  const steering = { wrongPages: [INDEX], missedPages: ["docs/none.md"] };
  const { proposal } = await runRevision({}, { script, steering });
  expect(proposal.skippedPages).toEqual([
    { path: CLI, reason: "no-edit-needed", detail: "The source shows no such thing." },
  ]);
});

it.each(["mkdocs.yml", "docs/none.md", INDEX])("calls no writer for a comment on %s", async (path) => {
  const { proposal, stages } = await runRevision(
    { at: { path, line: 1 } },
    { steering: { wrongPages: [INDEX] } },
  );
  expect(stages).toEqual(["narrative"]);
  expect(proposal).toMatchObject({ edits: [], skippedPages: [{ path, reason: "not-editable" }] });
});

it("refreshes the summary of the revised page", async () => {
  const { proposal } = await runRevision({}, { summaries: {} });
  expect(proposal.otherWrites).toMatchObject([{ text: expect.stringContaining("A summary of") }]);
});

it("needs a model", async () => {
  const revising = runRevision({}, { input: { model: undefined } });
  await expect(revising).rejects.toThrow(Failure);
  await expect(revising).rejects.toThrow("ANTHROPIC_API_KEY");
});
