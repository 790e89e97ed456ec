import type { Change } from "../change/change.ts";
import { findStale, type StaleLine } from "../fixes/stale.ts";
import type { Site } from "../site/site.ts";
import { Caller } from "./caller.ts";
import type { ProposalInput } from "./input.ts";
import type { Model } from "./model.ts";
import { narrate } from "./narrative/narrate.ts";
import type { Revision } from "./revision.ts";
import type { Run } from "./run.ts";
import { NO_STEERING, type Steering } from "./steering.ts";
import { SummaryStore } from "./summaries/store.ts";

/** Makes the narrative while the site loads. */
export async function startRun(input: ProposalInput, model: Model, revision?: Revision): Promise<Run> {
  const { change, rules, settings, secrets, signal, onStage, steering = NO_STEERING } = input;
  const caller = new Caller(model, input.budget, settings, signal);
  // A revision may ask for something new, and the writer sees only the source lines that the narrative cites.
  const guidance = [...steering.guidance, ...(revision ? [revision.instruction] : [])];
  onStage?.("narrative");
  const [narrative, site] = await Promise.all([
    input.narrative ?? narrate(change, guidance, settings, caller),
    input.site,
  ]);
  const stale = revision ? [] : linesToMend(site, change, steering);
  const material = { change, narrative, site, stale, rules, settings, secrets, steering, revision };
  const summaries = new SummaryStore({ ...material, caller }, input.summaries);
  return { ...material, caller, summaries, signal, onStage };
}

export function linesToMend(site: Site, change: Change, { wrongPages }: Steering): StaleLine[] {
  return findStale(site.pages.values(), change.facts).filter(({ path }) => !wrongPages.includes(path));
}
