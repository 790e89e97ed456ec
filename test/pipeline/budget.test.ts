import { expect, it } from "vitest";
import { triageReply } from "../../sandbox/script.ts";
import { readOperator } from "../../src/jobs/operator.ts";
import { receiptText } from "../../src/jobs/report/evidence.ts";
import { ADD_LINE, CLI_PAGE, runPipeline, writes } from "../support/pipeline.ts";

const DEAR_OUTPUT = JSON.stringify({
  "claude-sonnet-5-5": { input: 0, output: 100 },
  "claude-haiku-5-5": { input: 0, output: 0 },
});

it("bills the tokens that the service counted, at the operator's prices", async () => {
  const { proposal, calls } = await runPipeline({ env: { DOCNERD_PRICES: DEAR_OUTPUT } });
  const sum = (field, some = calls) => some.reduce((total, { usage }) => total + usage[field], 0);
  expect(proposal.receipt).toMatchObject({
    calls: 5,
    input: sum("input"),
    output: sum("output"),
    cacheRead: sum("cacheRead"),
  });
  expect(proposal.receipt.dollars).toBeCloseTo(
    sum(
      "output",
      calls.filter(({ stage }) => stage !== "triage"),
    ) / 1e4,
    9,
  );
});

it("shows tokens only for a model with no price", async () => {
  const { proposal } = await runPipeline({ settings: { llm: { model: "claude-sonnet-4-6" } } });
  expect(receiptText(proposal.receipt)).toMatch(/^5 model calls · [\d,]+ tokens in [^$]*$/);
});

it.each([
  ["the repository's lower cap", { DOCNERD_MAX_RUN_DOLLARS: "9" }, 0.9],
  ["the operator's cap, which a repository cannot raise", { DOCNERD_MAX_RUN_DOLLARS: "0.9" }, 9],
])("stops before %s, and names the pages left undone", async (_, env, max_run_dollars) => {
  const site = Object.fromEntries(Array.from({ length: 8 }, (_, n) => [`docs/p${n}.md`, CLI_PAGE]));
  const script = {
    triage: () => triageReply(Object.keys(site).map((path) => ({ path }))),
    write: () => `${"Pondering. ".repeat(500)}${writes(ADD_LINE)}`,
  };
  const { proposal } = await runPipeline({
    site,
    script,
    env: { ...env, DOCNERD_PRICES: DEAR_OUTPUT },
    settings: { budget: { max_run_dollars } },
  });
  expect(proposal.receipt.dollars).toBeLessThanOrEqual(0.9);
  expect(proposal.edits.length).toBeGreaterThan(1);
  const undone = proposal.skippedPages.filter(
    ({ reason, detail }) => reason === "over-limit" && detail.includes("$0.90"),
  );
  expect(undone.length).toBeGreaterThan(0);
  expect(undone.length + proposal.edits.length).toBe(8);
});

it("has a cap by default, and makes no call under a cap of nothing", async () => {
  expect(readOperator({}).spending.maxRunDollars).toBe(2);
  const script = { narrative: () => expect.unreachable() };
  await expect(runPipeline({ script, settings: { budget: { max_run_dollars: 0 } } })).rejects.toThrow(
    "stopped short of the narrative",
  );
});

it.each([{ DOCNERD_PRICES: '{"m": {"input": "two"}}' }, { DOCNERD_MAX_RUN_DOLLARS: "$2" }])(
  "refuses %o",
  (env) => {
    expect(() => readOperator(env)).toThrow(Object.keys(env)[0]);
  },
);
