import { describe, expect, it } from "vitest";
import { adequacyReply, narrativeReply, triageReply, writerReply } from "../../sandbox/script.ts";
import { settingsSchema } from "../../src/settings/schema.ts";
import { changeOf } from "../support/change.ts";
import { ADD_LINE, runPipeline, writes } from "../support/pipeline.ts";

const phased = (keys) => ({ doc_generation: { phased: keys } });
/** Timers and the clock round differently. */
const ROUNDING_MS = 5;

it("sends all but triage to llm.model", async () => {
  const { calls } = await runPipeline({ settings: { llm: { model: "claude-opus-5-5" } } });
  expect(calls.filter(({ model }) => model === "claude-opus-5-5").map(({ stage }) => stage)).toEqual([
    "narrative",
    "write",
    "adequacy",
    "review",
  ]);
});

describe("pr_analysis", () => {
  const file = (name, value) =>
    `export function ${name}() {\n  context("${name}");\n${"  step();\n".repeat(6)}  return ${value};\n}\n`;
  const files = (value) => ({ "src/a.ts": file("a", value), "src/b.ts": file("b", value) });

  it.each([
    [{}, 2],
    [{ fetch_full_contents: false }, 0],
    [{ max_files: 1 }, 1],
    [{ max_content_per_file: 10 }, 0],
  ])("%j shows context from %i files, and every patch", async (pr_analysis, count) => {
    const { calls } = await runPipeline({
      change: changeOf(files(1), files(2)),
      settings: { pr_analysis },
      script: { narrative: () => narrativeReply([]) },
    });
    expect(calls[0].prompt.match(/context\("/g) ?? []).toHaveLength(count);
    expect(calls[0].prompt.match(/^\+9 +return 2/gm)).toHaveLength(2);
  });
});

describe("doc_generation.phased", () => {
  it("waits delay_seconds_between_doc_calls", async () => {
    const { callsTo } = await runPipeline({
      settings: phased({ delay_seconds_between_doc_calls: 0.4 }),
      script: {
        triage: () => triageReply([{ path: "docs/cli.md" }, { path: "docs/index.md" }]),
        write: () => writerReply({ why: "It is there.", already: [1] }),
      },
    });
    const [first, second] = callsTo("write");
    expect(second.startedAt - first.startedAt).toBeGreaterThan(400 - ROUNDING_MS);
  });

  it.each([0, 2])("gives up after api_max_retries: %i", async (api_max_retries) => {
    const script = { write: () => ({ status: 529 }) };
    const { proposal, callsTo } = await runPipeline({ settings: phased({ api_max_retries }), script });
    expect(callsTo("write")).toHaveLength(api_max_retries + 1);
    expect(proposal.skippedPages).toMatchObject([{ reason: "failed" }]);
  });

  it("waits at least half of api_retry_base_delay_seconds, the rest being jitter", async () => {
    const { callsTo } = await runPipeline({
      input: { settings: settingsSchema.parse(phased({ api_retry_base_delay_seconds: 0.8 })) },
      script: { write: ({ count }) => (count ? writes(ADD_LINE) : { status: 529 }) },
    });
    const [first, second] = callsTo("write");
    expect(second.startedAt - first.startedAt).toBeGreaterThan(400 - ROUNDING_MS);
  });

  it.each([
    ["narrative_max_tokens", "narrative", narrativeReply([])],
    ["adequacy_max_tokens", "adequacy", adequacyReply()],
    ["expansion_max_tokens", "write", writes(ADD_LINE)],
  ])("%s cuts off a long answer, but leaves room for thinking", async (key, stage, reply) => {
    const outcome = (tokens, length) =>
      runPipeline({
        settings: phased({ [key]: tokens }),
        script: { [stage]: () => reply.padEnd(length) },
      }).then(({ proposal }) => JSON.stringify(proposal), String);
    expect(await outcome(100, 40_000)).toContain("cut off");
    expect(await outcome(100, 20_000)).not.toContain("cut off");
    expect(await outcome(4000, 40_000)).not.toContain("cut off");
  });
});
