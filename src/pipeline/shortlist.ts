import { rankPages, type RankedPage } from "../ranking/rank.ts";
import type { PageEdit } from "./proposal.ts";
import type { Material } from "./run.ts";

const BEST = 10;

/** The editable pages, likeliest first. */
export function shortlist(material: Material, lessons = material.steering.lessons): RankedPage[] {
  const { site, change, narrative, settings, steering, revision } = material;
  const summaries = narrative.changes.map(({ summary }) => summary);
  const ranked = rankPages(site, change, {
    narrative: [...summaries, narrative.markdown, ...(revision ? [revision.instruction] : [])].join("\n"),
    pathMappings: settings.path_mappings,
    lessons,
  });
  return ranked.filter(({ path }) => !site.pages.get(path)?.locked && !steering.wrongPages.includes(path));
}

/** The part of the shortlist that explains a proposal. */
export function rankingOf(
  material: Material,
  ranked: readonly RankedPage[],
  edits: readonly PageEdit[],
): RankedPage[] {
  const hasLessons = ranked.slice(BEST).some(({ learned }) => learned);
  const untaught = hasLessons ? shortlist(material, []).slice(0, BEST) : [];
  return ranked.filter(
    ({ path, score }, place) =>
      place < BEST ||
      edits.some((edit) => edit.path === path) ||
      untaught.some((before) => before.path === path && before.score > score),
  );
}
