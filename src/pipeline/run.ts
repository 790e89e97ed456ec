import type { CheckContext } from "../checks/check-edits.ts";
import type { StaleLine } from "../fixes/stale.ts";
import type { Settings } from "../settings/schema.ts";
import type { Caller } from "./caller.ts";
import type { Narrative } from "./proposal.ts";
import type { Revision } from "./revision.ts";
import type { Steering } from "./steering.ts";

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

export interface Run extends Material {
  readonly caller: Caller;
  readonly signal?: AbortSignal;
}

export function allowsNewPages({ settings, rules }: Material): boolean {
  return settings.allow_new_files && rules.allowsNewPages;
}
