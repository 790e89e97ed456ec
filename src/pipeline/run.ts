import type { CheckContext } from "../checks/check-edits.ts";
import type { StaleLine } from "../fixes/stale.ts";
import type { Settings } from "../settings/schema.ts";
import type { Caller } from "./caller.ts";
import type { Narrative } from "./proposal.ts";
import type { Revision } from "./revision.ts";
import type { Steering } from "./steering.ts";
import type { SummaryStore } from "./summaries/store.ts";

export type Stage = "narrative" | "triage" | "write" | "adequacy" | "review";

/** What every stage after the narrative works from. */
export interface Material extends CheckContext {
  readonly narrative: Narrative;
  /** The lines of the site that the change made wrong, before any edit, where this run is to mend them. */
  readonly stale: readonly StaleLine[];
  readonly settings: Settings;
  readonly steering: Steering;
  /** Present when the run carries out an instruction on a docs PR. */
  readonly revision?: Revision;
}

/** The material, and the means to ask a model about it. */
export interface Run extends Material {
  readonly caller: Caller;
  readonly summaries: SummaryStore;
  readonly signal?: AbortSignal;
  readonly onStage?: (stage: Stage) => void;
}

export function allowsNewPages({ settings, rules }: Material): boolean {
  return settings.allow_new_files && rules.allowsNewPages;
}
