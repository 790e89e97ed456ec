import { parse } from "node:path";
import { expect, it } from "vitest";
import { adequacyReply, triageReply, writerReply } from "../../sandbox/script.ts";
import { tag } from "../../src/pipeline/prompt-text.ts";
import { ADD_LINE, runPipeline, writes } from "../support/pipeline.ts";
import { OLD_RULES } from "./old-repository.ts";

const withRules = { repo: OLD_RULES, settings: { rules_path: "house-rules" } };
const once = (reply) => (call) => (call.count ? writerReply({ why: "It stands." }) : reply);
const checksOf = ({ proposal }) => proposal.findings.map(({ check }) => check);

it.each([
  ["phased", writes(ADD_LINE)],
  ["legacy", tag("answer", writes(ADD_LINE), { path: "docs/cli.md" })],
])("in %s mode, the writer and the reviewer get each file directly in rules_path", async (mode, reply) => {
  const { callsTo } = await runPipeline({
    repo: {
      ...OLD_RULES,
      "house-rules/old/style.yaml": "voice: unwanted",
      "rules/style.yaml": "voice: unwanted",
    },
    settings: { ...withRules.settings, doc_generation: { mode } },
    script: { write: () => reply },
  });
  for (const { prompt } of [callsTo("write")[0], callsTo("review")[0]]) {
    for (const [path, text] of Object.entries(OLD_RULES))
      expect(prompt).toContain(tag("rules", text.trim(), { name: parse(path).name }));
    expect(prompt).not.toContain("unwanted");
  }
});

it("gives the writer the built-in rules when there is no folder", async () => {
  expect((await runPipeline()).callsTo("write")[0].prompt).toContain('<rules name="style">');
});

it.each([
  ["sentence-length", `It prints ${"one more line and ".repeat(8)}stops.`],
  ["heading-style", "## Printing Every Single File\n\nIt prints."],
  ["preferred-term", "It walks the folder tree."],
  ["banned-term", "It prints effortlessly."],
])("finds a fault of %s only under the team's rules", async (check, text) => {
  const script = { write: once(writes({ find: ADD_LINE.find, replace: `${ADD_LINE.replace}\n\n${text}` })) };
  expect(checksOf(await runPipeline({ ...withRules, script }))).toEqual([check]);
  expect(checksOf(await runPipeline({ script }))).toEqual([]);
});

it("allows a new page under create_new_files' exceptions, and holds it to required_sections", async () => {
  const gap = {
    path: "docs/logging.md",
    changes: [1],
    instruction: "Explain.",
    newPage: { title: "Logging" },
  };
  const run = await runPipeline({
    ...withRules,
    script: {
      triage: () => triageReply([]),
      adequacy: () => adequacyReply({ gaps: [gap] }),
      write: once(
        writerReply({ why: "No page fits.", documents: [1], newPage: "# Logging\n\nUse `--verbose`." }),
      ),
    },
  });
  expect(run.proposal.edits).toMatchObject([{ path: gap.path, why: "No page fits." }]);
  expect(checksOf(run)).toContain("required-section");
});
