import type { Change } from "../change/change.ts";
import { userGlobTest } from "../site/publishing.ts";
import type { Site } from "../site/site.ts";
import { globMatcher } from "../text/glob.ts";
import { explainer } from "./evidence.ts";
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

interface Mapping {
  readonly source: string;
  readonly covers: (path: string) => boolean;
}

/** Only the best pages are searched for lines and sections, since nobody reads further. */
const EXPLAINED_PAGES = 30;
const SHARED_INDEX = new PageIndex();
const FULL_MARKS = SIGNALS.reduce((sum, signal) => sum + Math.max(WEIGHTS[signal], 0), STALE_WEIGHT);

/** Every page that a change could touch, best first. */
export function rankPages(site: Site, change: Change, options: RankOptions = {}): RankedPage[] {
  const { narrative = "", pathMappings = {}, index = SHARED_INDEX } = options;
  const comparison = compare(site, change, narrative, index);
  const mappings = mappingsFor(change, site, pathMappings);
  const fullMarks =
    FULL_MARKS + (narrative ? NARRATIVE_WEIGHT : 0) + (mappings.length > 0 ? MAPPING_WEIGHT : 0);

  const scored = comparison.candidates.map(({ page: { path, locked } }, at) => {
    const mapping = mappings.find(({ covers }) => covers(path));
    const isStale = comparison.stale.has(path);
    const marks = marksOf(comparison, at) + (isStale ? STALE_WEIGHT : 0) + (mapping ? MAPPING_WEIGHT : 0);
    const notes = [
      ...(mapping ? [`path_mappings ties it to ${mapping.source}`] : []),
      ...(locked ? ["it is generated, so it ranks lower and is not edited"] : []),
    ];
    return { at, path, notes, score: (marks / fullMarks) * (locked ? GENERATED_SHARE : 1) };
  });

  const explain = explainer(change, comparison);
  return scored
    .sort((a, b) => b.score - a.score)
    .map(({ at, path, score, notes }, place) => {
      if (place >= EXPLAINED_PAGES || score === 0) return { path, score, evidence: notes };
      const explanation = explain(at);
      return { path, score, ...explanation, evidence: [...explanation.evidence, ...notes] };
    });
}

function marksOf({ signals, narrative }: Comparison, at: number): number {
  const marks = SIGNALS.reduce((sum, signal) => sum + WEIGHTS[signal] * (signals[signal][at] ?? 0), 0);
  return Math.max(marks, 0) + NARRATIVE_WEIGHT * (narrative[at] ?? 0);
}

/** The mappings whose source files the change touches. */
function mappingsFor({ files }: Change, site: Site, all: Required<RankOptions>["pathMappings"]): Mapping[] {
  const paths = files.flatMap(({ path, previousPath }) => [path, previousPath]);
  return Object.entries(all)
    .filter(([source]) => paths.some(globMatcher([source])))
    .map(([source, pages]) => ({ source, covers: userGlobTest(pages, site.docsDir) }));
}
