import { expect, it } from "vitest";
import { verdictReply } from "../../sandbox/script.ts";
import { ADD_LINE, runPipeline, writes } from "../support/pipeline.ts";

const OBJECTION = { path: "docs/cli.md", message: "Say that it is slow." };
const keepsRevising = ({ count }) =>
  writes(count ? { find: "each file", replace: "slowly each file" } : ADD_LINE);

it("sends blocking findings back to the writer until the reviewer approves", async () => {
  const review = ({ count }) => verdictReply(count ? [] : [OBJECTION]);
  const { proposal, callsTo } = await runPipeline({ script: { review, write: keepsRevising } });
  expect(callsTo("write")[1].prompt).toContain(OBJECTION.message);
  expect(callsTo("review")[0].prompt).toContain('program.option("--verbose"');
  expect(proposal.edits[0].text).toContain("slowly each file");
  expect(proposal).toMatchObject({ review: { kind: "approved", rounds: 2 }, findings: [] });
});

it("spends no round on a suggestion", async () => {
  const { proposal } = await runPipeline({
    script: { review: () => verdictReply([{ ...OBJECTION, blocking: false }]) },
  });
  expect(proposal).toMatchObject({
    review: { kind: "approved", rounds: 1 },
    findings: [{ check: "suggestion" }],
  });
});

it("stops at the last round with the findings open", async () => {
  const script = { review: () => verdictReply([OBJECTION]), write: keepsRevising };
  const { proposal, callsTo } = await runPipeline({
    script,
    settings: { doc_review_loop: { max_rounds: 2 } },
  });
  expect(callsTo("review")).toHaveLength(2);
  expect(proposal).toMatchObject({ review: { kind: "not-approved" }, findings: [OBJECTION] });
});

it("stops when the writer changes nothing", async () => {
  const script = {
    review: () => verdictReply([OBJECTION]),
    write: ({ count }) => (count ? writes() : writes(ADD_LINE)),
  };
  const { proposal, callsTo } = await runPipeline({ script });
  expect(callsTo("review")).toHaveLength(1);
  expect(proposal.review.kind).toBe("not-approved");
});

it("cuts a call short at the wall time, and keeps the edits", async () => {
  const script = { review: () => new Promise(() => undefined) };
  const { proposal } = await runPipeline({
    script,
    settings: { doc_review_loop: { max_wall_seconds: 0.2 } },
  });
  expect(proposal.review).toEqual({
    kind: "not-approved",
    why: "The review reached its limit of 0.2 seconds.",
  });
  expect(proposal.edits).toHaveLength(1);
});

it.each(["Looks good to me!", '{"approved": "yes"}', '{"approved": false, "findings": []}'])(
  "does not take %s for approval",
  async (verdict) => {
    const { proposal } = await runPipeline({ script: { review: () => verdict } });
    expect(proposal.review.kind).toBe("not-approved");
  },
);

it("lets the writer withdraw an edit, which leaves its change undocumented", async () => {
  const write = ({ count }) => (count ? "<why>It does not belong here.</why><withdraw/>" : writes(ADD_LINE));
  const { proposal } = await runPipeline({ script: { review: () => verdictReply([OBJECTION]), write } });
  expect(proposal.edits).toEqual([]);
  expect(proposal.fates[0].fate).toMatchObject({
    kind: "left-out",
    reason: expect.stringContaining("not belong"),
  });
});

it.each([{ enabled: false }, { max_rounds: 0 }])("makes no review call with %o", async (doc_review_loop) => {
  const { proposal, stages } = await runPipeline({ settings: { doc_review_loop } });
  expect(stages).not.toContain("review");
  expect(proposal.review.kind).toBe("not-run");
});
