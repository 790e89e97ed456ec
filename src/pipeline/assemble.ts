import { asFinding } from "../checks/finding.ts";
import type { RankedPage } from "../ranking/rank.ts";
import { withholdDamage } from "./check.ts";
import { editsOf } from "./draft.ts";
import { fateOf, type LeftOut } from "./fates.ts";
import { leftovers } from "./mechanical.ts";
import { pagesSkipped } from "./passed-over.ts";
import type { Proposal } from "./proposal.ts";
import type { Reviewed } from "./review/review.ts";
import type { Material, Run } from "./run.ts";
import { rankingOf } from "./shortlist.ts";

/** Where the writing and the review ended. */
export interface Written {
  readonly reviewed: Reviewed;
  readonly leftOut: readonly LeftOut[];
}

/** The proposal, with the summary cache brought up to date for it. */
export async function finishRun(
  run: Run,
  ranked: readonly RankedPage[],
  written: Written,
): Promise<Proposal> {
  const proposal = await assemble(run, ranked, written, run.caller);
  return run.summaries.refresh(proposal, written.reviewed.drafts);
}

/** Gathers the edits that pass the checks, and everything that the run left out, into a proposal. */
export async function assemble(
  material: Material,
  ranked: readonly RankedPage[],
  { reviewed, leftOut }: Written,
  { receipt, notices }: { readonly receipt: Proposal["receipt"]; readonly notices: Iterable<string> },
): Promise<Proposal> {
  const { change, narrative, revision } = material;
  const changes = revision ? [] : narrative.changes;
  const { drafts, navigation, unplaced, doubts, grounds } = await withholdDamage(material, reviewed.drafts);
  const edits = editsOf(drafts).map((edit) => ({ ...edit, grounds: grounds.get(edit.path) ?? [] }));
  const questions = edits.flatMap(({ path, question }) =>
    question ? { check: "question", path, message: question } : [],
  );
  const unshown = narrative.unshownFiles.map((path) => ({ path, reason: "did-not-fit" as const }));
  const unlisted = `${change.unlistedFiles} more changed files are past what GitHub lists, and were not read.`;
  return {
    narrative,
    edits,
    otherWrites: navigation,
    fates: changes.map((one) => ({ change: one, fate: fateOf(one.id, drafts, leftOut) })),
    ranking: narrative.changes.length > 0 ? rankingOf(material, ranked, edits) : [],
    skippedPages: pagesSkipped(material, drafts),
    unreadFiles: [...unshown, ...change.unread],
    findings: [
      ...questions,
      ...unplaced,
      ...doubts,
      ...leftovers(material, drafts),
      ...reviewed.findings,
    ].map(asFinding),
    review: reviewed.ending,
    notices: [...notices, ...(change.unlistedFiles > 0 ? [unlisted] : [])],
    receipt,
  };
}
