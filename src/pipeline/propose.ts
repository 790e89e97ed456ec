import type { RankedPage } from "../ranking/rank.ts";
import { checkAdequacy } from "./adequacy/adequacy.ts";
import { writeAsAsked } from "./as-asked.ts";
import { finishRun, type Written } from "./assemble.ts";
import { stopAtCap } from "./at-cap.ts";
import { CapReached } from "./budget.ts";
import { missedAssignments } from "./corrections.ts";
import type { Drafts } from "./draft.ts";
import type { ProposalInput } from "./input.ts";
import { writeLegacy } from "./legacy/legacy.ts";
import { fixMechanically } from "./mechanical.ts";
import type { Proposal } from "./proposal.ts";
import { review } from "./review/review.ts";
import type { Run, Stage } from "./run.ts";
import { shortlist } from "./shortlist.ts";
import { startRun } from "./start.ts";
import { triage } from "./triage/triage.ts";
import { withRoomForEveryPage, writeEveryPage } from "./triage/ungated.ts";
import { proposeWithoutModel } from "./without-model.ts";
import { writePages } from "./write/write-pages.ts";

export type { Stage };

/** From a change to the docs edits that it calls for. Knows nothing of GitHub, the queue or the disk. */
export async function propose(input: ProposalInput): Promise<Proposal> {
  if (!input.model) return proposeWithoutModel(input);

  const run = await startRun(input, input.model);
  if (run.narrative.changes.length === 0)
    return finishRun(run, [], await writeAsAsked(run, missedAssignments(run)));

  const fixed = fixMechanically(run);
  const ranked = shortlist(run);
  const written = await write(run, ranked, fixed);
  return finishRun(run, ranked, written);
}

function write(run: Run, ranked: readonly RankedPage[], fixed: Drafts): Promise<Written> {
  const { mode, phased } = run.settings.doc_generation;
  if (mode === "legacy") return writeLegacy(run, ranked, fixed);
  if (phased.docnerd_cache.use_description_gate) return writeTriaged(run, ranked, fixed);
  return writeUngated(withRoomForEveryPage(run), ranked, fixed);
}

async function writeTriaged(run: Run, ranked: readonly RankedPage[], fixed: Drafts): Promise<Written> {
  const chosen = await triage(run, ranked);
  if (chosen instanceof CapReached) return stopAtCap(run, ranked, fixed, chosen);

  run.onStage?.("write");
  const drafts = await writePages(run, [...missedAssignments(run), ...chosen], fixed);
  return fillGapsAndReview(run, ranked, drafts);
}

async function writeUngated(run: Run, ranked: readonly RankedPage[], fixed: Drafts): Promise<Written> {
  run.onStage?.("write");
  const drafts = await writeEveryPage(run, ranked, fixed);
  return fillGapsAndReview(run, ranked, drafts);
}

async function fillGapsAndReview(run: Run, ranked: readonly RankedPage[], drafts: Drafts): Promise<Written> {
  const { gaps, leftOut } = await checkAdequacy(run, ranked, drafts);
  const filled = await writePages(run, gaps, drafts);
  return { reviewed: await review(run, filled), leftOut };
}
