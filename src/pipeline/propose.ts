import type { Change } from "../change/change.ts";
import type { RankedPage } from "../ranking/rank.ts";
import type { Rules } from "../rules/rules.ts";
import type { Settings } from "../settings/schema.ts";
import type { Site } from "../site/site.ts";
import { checkAdequacy } from "./adequacy/adequacy.ts";
import { writeAsAsked } from "./as-asked.ts";
import { assemble, type Written } from "./assemble.ts";
import { CapReached, type Budget } from "./budget.ts";
import { missedAssignments } from "./corrections.ts";
import type { Drafts } from "./draft.ts";
import { writeLegacy } from "./legacy/legacy.ts";
import { fixMechanically } from "./mechanical.ts";
import type { Model } from "./model.ts";
import type { Narrative, Proposal } from "./proposal.ts";
import { review } from "./review/review.ts";
import type { Run } from "./run.ts";
import { shortlist } from "./shortlist.ts";
import { startRun } from "./start.ts";
import { NO_STEERING, type Steering } from "./steering.ts";
import { SummaryStore, type SummarySource } from "./summaries/store.ts";
import { stopAtCap, triage } from "./triage/triage.ts";
import { withRoomForEveryPage, writeEveryPage } from "./triage/ungated.ts";
import { proposeWithoutModel } from "./without-model.ts";
import { writePages } from "./write/write-pages.ts";

export type Stage = "narrative" | "triage" | "write" | "adequacy" | "review";

export interface ProposalInput {
  readonly change: Change;
  /** May still be loading: the narrative does not need it. */
  readonly site: Site | Promise<Site>;
  readonly rules: Rules;
  readonly settings: Settings;
  /** Values that no edit may contain. */
  readonly secrets: readonly string[];
  /** Without one, only the fixes that the facts prove are made. */
  readonly model?: Model;
  readonly budget: Budget;
  /** From an earlier proposal for the same change, to save asking for it again. */
  readonly narrative?: Narrative;
  /** Without one, no summary is read or written. */
  readonly summaries?: SummarySource;
  readonly steering?: Steering;
  readonly signal?: AbortSignal;
  readonly onStage?: (stage: Stage) => void;
}

/** From a change to the docs edits that it calls for. Knows nothing of GitHub, the queue or the disk. */
export async function propose(input: ProposalInput): Promise<Proposal> {
  const { change, rules, settings, secrets, model, steering = NO_STEERING, onStage } = input;
  if (!model)
    return proposeWithoutModel({ change, site: await input.site, rules, settings, secrets, steering });

  const run = await startRun(input, model);
  const summaries = new SummaryStore(run, input.summaries);
  const finish = async (ranked: readonly RankedPage[], written: Written): Promise<Proposal> =>
    summaries.refresh(await assemble(run, ranked, written, run.caller), written.reviewed.drafts);
  if (run.narrative.changes.length === 0)
    return finish([], await writeAsAsked(run, missedAssignments(run), onStage));

  const fixed = fixMechanically(run.site, run.stale, run.narrative.changes);
  const ranked = shortlist(run);
  const written = await (settings.doc_generation.mode === "legacy"
    ? writeLegacy(run, ranked, fixed, onStage)
    : writePhased(run, ranked, fixed, summaries, onStage));
  return finish(ranked, written);
}

async function writePhased(
  run: Run,
  ranked: readonly RankedPage[],
  fixed: Drafts,
  summaries: SummaryStore,
  onStage: ProposalInput["onStage"],
): Promise<Written> {
  if (!run.settings.doc_generation.phased.docnerd_cache.use_description_gate) {
    const unbound = withRoomForEveryPage(run);
    onStage?.("write");
    return complete(unbound, ranked, await writeEveryPage(unbound, ranked, fixed), onStage);
  }

  onStage?.("triage");
  const chosen = await triage(run, ranked, summaries);
  if (chosen instanceof CapReached) return stopAtCap(run, ranked, fixed, chosen);

  onStage?.("write");
  const written = await writePages(run, [...missedAssignments(run), ...chosen], fixed);
  return complete(run, ranked, written, onStage);
}

async function complete(
  run: Run,
  ranked: readonly RankedPage[],
  written: Drafts,
  onStage: ProposalInput["onStage"],
): Promise<Written> {
  onStage?.("adequacy");
  const { gaps, leftOut } = await checkAdequacy(run, ranked, written);
  const expanded = await writePages(run, gaps, written);

  onStage?.("review");
  return { reviewed: await review(run, expanded), leftOut };
}
