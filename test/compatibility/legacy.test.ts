import { expect, it } from "vitest";
import { narrativeReply, verdictReply, writerReply } from "../../sandbox/script.ts";
import { tag } from "../../src/pipeline/prompt-text.ts";
import { changeOf } from "../support/change.ts";
import { ADD_LINE, CLI_PAGE, NEW_LINE, runPipeline, SOURCE, writes } from "../support/pipeline.ts";

const CLI = "docs/cli.md";
const HOME = "docs/index.md";
const answer = (path, reply, more = {}) => tag("answer", reply, { path, ...more });
const editsCli = answer(CLI, writes(ADD_LINE));
const editsHome = answer(HOME, writes({ find: "It syncs folders.", replace: "It syncs and lists folders." }));
const pathsIn = (name, { prompt }) =>
  [...prompt.matchAll(new RegExp(`^<${name} path="(.+)">`, "gm"))].map(([, path]) => path);

function runLegacy({ script = {}, settings = {}, ...options } = {}) {
  return runPipeline({
    ...options,
    script: { write: () => editsCli, ...script },
    settings: { ...settings, doc_generation: { mode: "legacy", ...settings.doc_generation } },
  });
}

it("edits several pages in one call, and shows the reviewer the same pages from the cache", async () => {
  const { proposal, stages, calls } = await runLegacy({
    site: { "docs/about.md": `# About\n\n${"Other words.\n".repeat(400)}` },
    script: { write: () => editsCli + editsHome },
  });
  expect(stages).toEqual(["narrative", "write", "review"]);
  expect(proposal.edits).toMatchObject([{ path: CLI, text: `${CLI_PAGE}${NEW_LINE}\n` }, { path: HOME }]);
  expect(proposal.review).toEqual({ kind: "approved", rounds: 1 });
  expect(pathsIn("page", calls[2])).toHaveLength(3);
  expect(calls[2].usage.cacheRead).toBe(calls[1].usage.cacheWrite);
  expect(calls[2].usage.cacheRead).toBeGreaterThan(0);
});

it("has a page edited that the writer passed over and the reviewer did not", async () => {
  const { proposal, callsTo } = await runLegacy({
    script: {
      write: ({ path }) => (path ? writes(ADD_LINE) : tag("left_out", "Too minor.", { change: "1" })),
      review: ({ count }) => verdictReply(count ? [] : [{ path: CLI, message: "List the flag." }]),
    },
  });
  expect(callsTo("write")[1].prompt).toContain("List the flag.");
  expect(proposal.fates[0].fate).toEqual({ kind: "documented", pages: [CLI] });
  expect(proposal.review).toEqual({ kind: "approved", rounds: 2 });
});

it.each([
  [tag("left_out", "Too minor.", { change: "1" }), { kind: "left-out", reason: "Too minor." }],
  [answer(CLI, writerReply({ why: "It is there.", already: [1] })), { kind: "already-documented" }],
])("gives a change with no edit its fate: %#", async (reply, fate) => {
  const { proposal } = await runLegacy({ script: { write: () => reply } });
  expect(proposal).toMatchObject({ edits: [], fates: [{ fate }] });
});

it.each([
  ["a missing anchor", answer(CLI, writes({ find: "absent", replace: "x" })), /cli\.md.*anchor/],
  ["an unclosed answer", editsCli.replace("</answer>", "") + editsHome, /malformed/],
  [
    "many edits in an unclosed answer",
    `<answer path="${CLI}">${writes(...Array(60).fill(ADD_LINE))}`,
    /malformed/,
  ],
  ["two answers for a page", editsCli + editsCli, /two answers/],
  ["an invented page", answer("docs/none.md", writes(ADD_LINE)), /no page/],
  ["talk", "All is well.", /no <answer>/],
])("sends %s back for repair", async (_, bad, problem) => {
  const { proposal, callsTo } = await runLegacy({
    script: { write: ({ count }) => (count ? editsCli : bad) },
  });
  expect(callsTo("write")[1].turns.at(-1).text).toMatch(problem);
  expect(proposal.edits).toMatchObject([{ path: CLI }]);
});

it("edits a page that quotes the reply's own tags", async () => {
  const line = "Replies end in `</answer>`.";
  const { proposal } = await runLegacy({
    site: { [CLI]: `${CLI_PAGE}\n${line}\n` },
    script: { write: () => answer(CLI, writes({ find: line, replace: `${line} See \`--verbose\`.` })) },
  });
  expect(proposal.edits[0].text).toContain(`${line} See`);
});

it("withholds an edit that fails the checks, with the review off too", async () => {
  const { proposal, stages } = await runLegacy({
    settings: { doc_review_loop: { enabled: false } },
    script: { write: () => answer(CLI, writes({ find: "sync.", replace: "[sync](none.md)." })) },
  });
  expect(stages).toEqual(["narrative", "write"]);
  expect(proposal).toMatchObject({ edits: [], skippedPages: [{ path: CLI, reason: "withheld" }] });
});

it("keeps to the limit of pages", async () => {
  const { proposal } = await runLegacy({
    settings: { doc_generation: { max_pages: 1 } },
    script: { write: () => editsCli + editsHome },
  });
  expect(proposal).toMatchObject({ edits: [{ path: CLI }], skippedPages: [{ reason: "over-limit" }] });
});

it.each([true, false])("with allow_new_files: %s, follows it", async (allow_new_files) => {
  const page = writerReply({
    why: "No page fits.",
    documents: [1],
    newPage: "# Logging\n\nUse `--verbose`.",
  });
  const { proposal } = await runLegacy({
    settings: { allow_new_files },
    script: { write: () => answer("docs/logging.md", page, { title: "Logging", after: HOME }) },
  });
  expect(proposal.edits.map(({ path }) => path)).toEqual(allow_new_files ? ["docs/logging.md"] : []);
  expect(proposal.otherWrites.some(({ text }) => text.includes("Logging: logging.md"))).toBe(allow_new_files);
});

it("previews the pages past max_priority_files, and lets neither writer nor reviewer edit them", async () => {
  const { proposal, callsTo } = await runLegacy({
    settings: { docs_fetcher: { max_priority_files: 1 } },
    script: {
      write: () => editsCli + editsHome,
      review: ({ count }) => verdictReply(count ? [] : [{ path: HOME, message: "Mention it." }]),
    },
  });
  expect(callsTo("write").map((call) => [pathsIn("page", call), pathsIn("preview", call)])).toEqual([
    [[CLI], [HOME]],
  ]);
  expect(proposal).toMatchObject({
    edits: [{ path: CLI }],
    skippedPages: [{ path: HOME, reason: "not-editable" }],
  });
});

it("fixes a renamed flag on editable pages, and only reports it on the others", async () => {
  const before = SOURCE[0]["src/cli.ts"];
  const { proposal, callsTo } = await runLegacy({
    change: changeOf({ "src/cli.ts": before }, { "src/cli.ts": before.replace("quiet", "silent") }),
    site: { [HOME]: "# Tool\n\nTry `--quiet`.\n" },
    settings: { docs_fetcher: { max_priority_files: 1 } },
    script: {
      narrative: () => narrativeReply([{ summary: "`--quiet` is now `--silent`." }]),
      write: () => tag("left_out", "Code fixed it.", { change: "1" }),
    },
  });
  const [call, ...others] = callsTo("write");
  expect(others).toEqual([]);
  expect(proposal.edits.map(({ path }) => path)).toEqual(pathsIn("page", call));
  expect(proposal.findings.map(({ path }) => path)).toEqual(pathsIn("preview", call));
});

it("shows max_secondary_files previews of secondary_content_per_file characters", async () => {
  const page = "# Other\n\nA start, and an end.\n";
  const { callsTo } = await runLegacy({
    site: { [HOME]: page, "docs/a.md": page, "docs/b.md": page },
    settings: {
      docs_fetcher: { max_priority_files: 1, max_secondary_files: 2, secondary_content_per_file: 16 },
    },
  });
  const [call] = callsTo("write");
  expect(pathsIn("preview", call)).toHaveLength(2);
  expect(call.prompt).toContain("A start […]");
  expect(call.prompt).toContain("1 less likely pages are not shown");
});

it("shows the best sections of a page past max_content_per_file, and keeps the rest of it", async () => {
  const page = `# Top\n\n## History\n\n${"Unrelated words.\n".repeat(100)}\n## Flags\n\n${ADD_LINE.find}\n`;
  const { proposal, callsTo } = await runLegacy({
    site: { [CLI]: page },
    settings: { docs_fetcher: { max_content_per_file: 200 } },
  });
  expect(callsTo("write")[0].prompt).toMatch(/not shown[^]*`--quiet` prints nothing/);
  expect(proposal.edits[0].text).toBe(`${page}${NEW_LINE}\n`);
});

it("drops the least likely pages when the window overflows, and says so", async () => {
  const filler = `# Other\n\n${"Unrelated words.\n".repeat(300)}`;
  const site = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`docs/p${n}.md`, filler]));
  const { proposal, callsTo } = await runLegacy({ site, windowTokens: 20_000 });
  expect(pathsIn("page", callsTo("write").at(-1))[0]).toBe(CLI);
  expect(callsTo("write").at(-1).prompt).toContain("less likely pages are not shown");
  expect(proposal.notices.join()).toContain("overflowed");
  expect(proposal.edits).toHaveLength(1);
});
