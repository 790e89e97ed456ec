import type { Change } from "../change/change.ts";
import { findStale } from "../fixes/stale.ts";
import type { RankedPage } from "../ranking/rank.ts";
import type { Rules } from "../rules/rules.ts";
import type { Settings } from "../settings/schema.ts";
import type { Site } from "../site/site.ts";
import { checkAdequacy } from "./adequacy/adequacy.ts";
import { assemble, type Written } from "./assemble.ts";
import { CapReached, type Budget } from "./budget.ts";
import { Caller } from "./caller.ts";
import type { Drafts } from "./draft.ts";
import { writeLegacy } from "./legacy/legacy.ts";
import { fixMechanically } from "./mechanical.ts";
import type { Model } from "./model.ts";
import { narrate } from "./narrative/narrate.ts";
import type { Narrative, Proposal } from "./proposal.ts";
import { review, unreviewed } from "./review/review.ts";
import type { Run } from "./run.ts";
import { shortlist } from "./shortlist.ts";
import type { Steering } from "./steering.ts";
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
  const { change, rules, settings, secrets, model, signal, onStage } = input;
  if (!model) return proposeWithoutModel({ change, site: await input.site, rules, settings, secrets });
  const caller = new Caller(model, input.budget, settings, signal);

  onStage?.("narrative");
  const [narrative, site] = await Promise.all([
    input.narrative ?? narrate(change, settings, caller),
    input.site,
  ]);
  const stale = findStale(site.pages.values(), change.facts);
  const run = { change, narrative, site, stale, rules, settings, secrets, caller, signal };
  if (narrative.changes.length === 0) return assemble(run, unreviewed(new Map()), [], caller);

  const fixed = fixMechanically(site, stale, narrative.changes);
  const ranked = shortlist(run);
  const summaries = new SummaryStore(run, input.summaries);
  const { reviewed, leftOut } = await (settings.doc_generation.mode === "legacy"
    ? writeLegacy(run, ranked, fixed, onStage)
    : writePhased(run, ranked, fixed, summaries, onStage));
  return summaries.refresh(await assemble(run, reviewed, leftOut, caller), reviewed.drafts);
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
  return complete(run, ranked, await writePages(run, chosen, fixed), onStage);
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
