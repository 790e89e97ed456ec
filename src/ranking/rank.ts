import type { Change } from "../change/change.ts";
import { patchLines } from "../change/patch.ts";
import type { Site } from "../site/site.ts";
import { Bm25, queryOf } from "./bm25.ts";
import { PageIndex, type SectionPlace } from "./page-index.ts";
import { TermReader } from "./terms.ts";

export interface RankedPage {
  readonly path: string;
  readonly score: number;
  readonly evidence: readonly string[];
  readonly section?: SectionPlace;
}

export interface RankOptions {
  readonly narrative?: string;
  /** From a glob of source files to globs of pages, which start at the root or at `docs_dir`. */
  readonly pathMappings?: Readonly<Record<string, readonly string[]>>;
  readonly index?: PageIndex;
}

const SHARED_INDEX = new PageIndex();

/** The pages that a change may touch, best first. */
export function rankPages(site: Site, change: Change, options: RankOptions = {}): RankedPage[] {
  const { narrative = "", index = SHARED_INDEX } = options;
  const reader = new TermReader();
  const pages = [...site.pages.values()].filter(({ locked }) => !locked);
  const lines = change.files.flatMap(({ patch }) => patchLines(patch).map(({ text }) => text));
  const texts = [
    change.title,
    change.body,
    narrative,
    lines.join("\n"),
    change.files.map(({ path }) => path).join(),
  ];
  const queries = texts.map((text) => queryOf(reader.read(text)));
  const bm25 = new Bm25(
    pages.map((page) => index.analysisOf(page, reader).text),
    queries,
  );
  const parts = queries
    .map((query) => bm25.scores(query))
    .map((scores) => {
      const best = Math.max(...scores) || 1;
      return scores.map((score) => score / best / queries.length);
    });
  return pages
    .map(({ path }, at) => ({
      path,
      score: parts.reduce((sum, part) => sum + (part[at] ?? 0), 0),
      evidence: [],
    }))
    .sort((a, b) => b.score - a.score);
}
