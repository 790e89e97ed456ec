import type { StaleLine } from "../fixes/stale.ts";
import type { Rules } from "../rules/rules.ts";
import type { Settings } from "../settings/schema.ts";
import type { Change } from "../change/change.ts";
import type { Site } from "../site/site.ts";
import type { Caller } from "./caller.ts";
import type { Narrative } from "./proposal.ts";

/** What every stage after the narrative works from. */
export interface Run {
  readonly change: Change;
  readonly narrative: Narrative;
  readonly site: Site;
  /** The lines of the site that the change made wrong, before any edit. */
  readonly stale: readonly StaleLine[];
  readonly rules: Rules;
  readonly settings: Settings;
  readonly caller: Caller;
  readonly signal?: AbortSignal;
}

export function allowsNewPages({ settings, rules }: Run): boolean {
  return settings.allow_new_files && rules.allowsNewPages;
}
