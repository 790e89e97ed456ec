import { expect, it } from "vitest";
import { narrativeReply, triageReply, writerReply } from "../../sandbox/script.ts";
import { changeOf } from "../support/change.ts";
import { runPipeline } from "../support/pipeline.ts";

const QUIET = 'program.option("--quiet", "print nothing");\n';
const renamed = () => changeOf({ "src/cli.ts": QUIET }, { "src/cli.ts": QUIET.replace("quiet", "silent") });
const narrative = () => narrativeReply([{ summary: "`--quiet` is now `--silent`." }]);

it("fixes a page that triage passes over, and has the reviewer see it", async () => {
  const { proposal, callsTo } = await runPipeline({
    change: renamed(),
    script: { narrative, triage: () => triageReply([]) },
  });
  expect(callsTo("narrative")[0].prompt).toContain(
    "src/cli.ts:1: The flag `--quiet` is renamed to `--silent`.",
  );
  expect(proposal.edits).toMatchObject([
    { text: expect.stringContaining("`--silent` prints"), fixes: [{ line: 5 }] },
  ]);
  expect(proposal.fates[0].fate).toEqual({ kind: "documented", pages: ["docs/cli.md"] });
  expect(callsTo("review")[0].prompt).toContain("+- `--silent`");
});

it("gives the writer the fixed page, and keeps the fixes when it has nothing to add or fails", async () => {
  for (const write of [() => writerReply({ why: "Nothing more.", already: [1] }), () => ({ status: 400 })]) {
    const { proposal, callsTo } = await runPipeline({ change: renamed(), script: { narrative, write } });
    expect(callsTo("write")[0].turns[0].text).toMatch(/<page[^]*`--silent`[^]*<\/page>/);
    expect(proposal.fates[0].fate.kind).toBe("documented");
  }
});

it("shows triage every page that names a removed thing, however many, and reports those left", async () => {
  const site = Object.fromEntries(
    Array.from({ length: 400 }, (_, n) => [`docs/g${n % 40}/p${n}.md`, `# ${n}\n\nPass \`--quiet\`.\n`]),
  );
  const change = changeOf({ "src/cli.ts": QUIET }, { "src/cli.ts": "" });
  const { proposal, callsTo } = await runPipeline({
    site,
    change,
    script: { narrative, triage: () => triageReply([]) },
  });
  for (const path of Object.keys(site)) expect(callsTo("triage")[0].prompt).toContain(path);
  expect(proposal.findings.filter(({ check }) => check === "removed-name")).toHaveLength(401);
});

it("keeps triage's real pages when it also invents one", async () => {
  const triage = () => triageReply([{ path: "docs/imagined.md" }, { path: "docs/cli.md" }]);
  const { proposal } = await runPipeline({ script: { triage } });
  expect(proposal.edits.map(({ path }) => path)).toEqual(["docs/cli.md"]);
});

it("with no model, makes the fixes and lists what needs a writer", async () => {
  const after = `${QUIET.replace("quiet", "silent")}program.option("--depth <n>", "how deep to sync");\n`;
  const change = changeOf({ "src/cli.ts": QUIET }, { "src/cli.ts": after });
  const { proposal, calls } = await runPipeline({ change, input: { model: undefined } });
  expect(calls).toEqual([]);
  expect(proposal.fates.map(({ fate }) => fate)).toEqual([
    { kind: "documented", pages: ["docs/cli.md"] },
    { kind: "left-out", reason: expect.stringMatching(/needs a writer.*docs\/cli\.md/) },
  ]);
});

it("shows the narrative the declaration around a change, and not the rest of the file", async () => {
  const file = (value) =>
    `export function sync() {\n${"  step();\n".repeat(9)}  return ${value};\n}\n${"\n".repeat(4)}const unrelated = 1;\n`;
  const change = changeOf({ "a.ts": file(1) }, { "a.ts": file(2) });
  const { calls } = await runPipeline({ change, script: { narrative: () => narrativeReply([]) } });
  expect(calls[0].prompt).toContain(" 1 export function sync() {");
  expect(calls[0].prompt).not.toContain("unrelated");
});
