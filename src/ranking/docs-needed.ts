import type { Change } from "../change/change.ts";
import type { Site } from "../site/site.ts";

export interface Need {
  readonly needed: boolean;
  readonly score: number;
  readonly parts: readonly { readonly reason: string; readonly points: number }[];
}

/** Whether a change calls for docs, from its diff alone. */
export function assessNeed(change: Change, site?: Site): Need {
  const score = site?.pages.size === 0 ? 0 : change.facts.length;
  return { needed: score > 0, score, parts: [{ reason: "It changes the public surface.", points: score }] };
}
