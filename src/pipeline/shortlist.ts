import { rankPages, type RankedPage } from "../ranking/rank.ts";
import type { Material } from "./run.ts";

/** The editable pages, likeliest first. */
export function shortlist({ site, change, narrative, settings }: Material): RankedPage[] {
  const summaries = narrative.changes.map(({ summary }) => summary);
  const ranked = rankPages(site, change, {
    narrative: [...summaries, narrative.markdown].join("\n"),
    pathMappings: settings.path_mappings,
  });
  return ranked.filter(({ path }) => !site.pages.get(path)?.locked);
}
