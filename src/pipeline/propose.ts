import type { Change } from "../change/change.ts";
import { findStale } from "../fixes/stale.ts";
import type { Rules } from "../rules/rules.ts";
import type { Settings } from "../settings/schema.ts";
import type { Site } from "../site/site.ts";
import { checkAdequacy } from "./adequacy/adequacy.ts";
import { assemble } from "./assemble.ts";
import type { Budget } from "./budget.ts";
import { Caller } from "./caller.ts";
import { fixMechanically } from "./mechanical.ts";
import type { Model } from "./model.ts";
import { narrate } from "./narrative/narrate.ts";
import type { Narrative, Proposal } from "./proposal.ts";
import { review, unreviewed } from "./review/review.ts";
import { shortlist } from "./shortlist.ts";
import { triage } from "./triage/triage.ts";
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

  onStage?.("triage");
  const fixed = fixMechanically(site, stale, narrative.changes);
  const ranked = shortlist(run);
  const chosen = await triage(run, ranked);

  onStage?.("write");
  const written = await writePages(run, chosen, fixed);

  onStage?.("adequacy");
  const { gaps, leftOut } = await checkAdequacy(run, ranked, written);
  const expanded = await writePages(run, gaps, written);

  onStage?.("review");
  return assemble(run, await review(run, expanded), leftOut, caller);
}
