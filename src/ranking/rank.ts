import type { Change } from "../change/change.ts";
import { userGlobTest } from "../site/publishing.ts";
import type { Site } from "../site/site.ts";
import { globMatcher } from "../text/glob.ts";
import { explainer } from "./evidence.ts";
import { learn } from "./learning.ts";
import type { Lesson } from "./lesson.ts";
import { PageIndex, type SectionPlace } from "./page-index.ts";
import { compare, type Comparison } from "./signals.ts";
import {
  GENERATED_SHARE,
  MAPPING_WEIGHT,
  NARRATIVE_WEIGHT,
  SIGNALS,
  STALE_WEIGHT,
  WEIGHTS,
} from "./weights.ts";

export interface RankedPage {
  readonly path: string;
  /** From 0 to 1. It compares pages for one change, and is no probability. */
  readonly score: number;
  /** Why it ranks here, in words that a person can check against the page. */
  readonly evidence: readonly string[];
  /** The part of the evidence that comes from lessons. */
  readonly learned?: readonly string[];
  /** The part of the page that is closest to the change. */
  readonly section?: SectionPlace;
}

export interface RankOptions {
  readonly narrative?: string;
  /** From a glob of source files to globs of pages, which start at the root or at `docs_dir`. */
  readonly pathMappings?: Readonly<Record<string, readonly string[]>>;
  readonly lessons?: readonly Lesson[];
  readonly index?: PageIndex;
}

interface PathMapping {
  readonly source: string;
  readonly covers: (path: string) => boolean;
}

/** Only the best pages are searched for lines and sections, since nobody reads further. */
const EXPLAINED_PAGES = 30;
const SHARED_INDEX = new PageIndex();
const FULL_MARKS = SIGNALS.reduce((sum, signal) => sum + Math.max(WEIGHTS[signal], 0), STALE_WEIGHT);

/** Every page that a change could touch, best first. */
export function rankPages(site: Site, change: Change, options: RankOptions = {}): RankedPage[] {
  const { narrative = "", pathMappings = {}, lessons = [], index = SHARED_INDEX } = options;
  const comparison = compare(site, change, narrative, index);
  const mappings = mappingsFor(change, site, pathMappings);
  const learnings = learn(change, lessons);
  const fullMarks =
    FULL_MARKS + (narrative ? NARRATIVE_WEIGHT : 0) + (mappings.length > 0 ? MAPPING_WEIGHT : 0);

  const scored = comparison.candidates.map(({ page: { path, locked } }, at) => {
    const mapping = mappings.find(({ covers }) => covers(path));
    const isStale = comparison.stale.has(path);
    const { marks: taught = 0, learned } = learnings.get(path) ?? {};
    // Lessons take only from what the words earned, so a stale line and a mapping keep their full weight.
    const earned = Math.max(marksOf(comparison, at) + taught, 0);
    const marks = earned + (isStale ? STALE_WEIGHT : 0) + (mapping ? MAPPING_WEIGHT : 0);
    const notes = [
      ...(mapping ? [`path_mappings ties it to ${mapping.source}`] : []),
      ...(learned ?? []),
      ...(locked ? ["it is generated, so it ranks lower and is not edited"] : []),
    ];
    const score = Math.min(marks / fullMarks, 1) * (locked ? GENERATED_SHARE : 1);
    return { at, notes, path, score, ...(learned && { learned }) };
  });

  const explain = explainer(change, comparison);
  return scored
    .sort((a, b) => b.score - a.score)
    .map(({ at, notes, ...page }, place) => {
      if (place >= EXPLAINED_PAGES || page.score === 0) return { ...page, evidence: notes };
      const explanation = explain(at);
      return { ...page, ...explanation, evidence: [...explanation.evidence, ...notes] };
    });
}

function marksOf({ signals, narrative }: Comparison, at: number): number {
  const marks = SIGNALS.reduce((sum, signal) => sum + WEIGHTS[signal] * (signals[signal][at] ?? 0), 0);
  return Math.max(marks, 0) + NARRATIVE_WEIGHT * (narrative[at] ?? 0);
}

/** The mappings whose source files the change touches. */
function mappingsFor(
  { files }: Change,
  site: Site,
  all: Required<RankOptions>["pathMappings"],
): PathMapping[] {
  const paths = files.flatMap(({ path, previousPath }) => [path, previousPath]);
  return Object.entries(all)
    .filter(([source]) => paths.some(globMatcher([source])))
    .map(([source, pages]) => ({ source, covers: userGlobTest(pages, site.docsDir) }));
}
