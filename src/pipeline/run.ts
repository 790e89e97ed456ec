import type { CheckContext } from "../checks/check-edits.ts";
import type { StaleLine } from "../fixes/stale.ts";
import type { Settings } from "../settings/schema.ts";
import type { Caller } from "./caller.ts";
import type { Narrative } from "./proposal.ts";

/** What every stage after the narrative works from. */
export interface Material extends CheckContext {
  readonly narrative: Narrative;
  /** The lines of the site that the change made wrong, before any edit. */
  readonly stale: readonly StaleLine[];
  readonly settings: Settings;
}

export interface Run extends Material {
  readonly caller: Caller;
  readonly signal?: AbortSignal;
}

export function allowsNewPages({ settings, rules }: Material): boolean {
  return settings.allow_new_files && rules.allowsNewPages;
}
