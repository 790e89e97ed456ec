import type { Change } from "../change/change.ts";
import { isHistoryPage } from "../fixes/past.ts";
import { findStale } from "../fixes/stale.ts";
import { isInside, pathWithin } from "../site/paths.ts";
import type { Page, Site } from "../site/site.ts";
import { Bm25 } from "./bm25.ts";
import type { PageAnalysis, PageIndex } from "./page-index.ts";
import { queriesOf, type Queries } from "./queries.ts";
import { TermReader } from "./terms.ts";
import type { Signal } from "./weights.ts";

export interface Candidate {
  readonly page: Page;
  readonly analysis: PageAnalysis;
  /** Within `docs_dir`, whose own name says nothing of the page. */
  readonly localPath: string;
}

/** A change held against a site. Every list of scores is in the order of the candidates, from 0 to 1. */
export interface Comparison {
  readonly candidates: readonly Candidate[];
  readonly signals: Readonly<Record<Signal, Float64Array>>;
  readonly narrative: Float64Array;
  /** The paths of the pages with a line that the change made wrong. */
  readonly stale: ReadonlySet<string>;
  readonly queries: Queries;
  readonly texts: Bm25;
  readonly reader: TermReader;
}

export function compare(site: Site, change: Change, narrative: string, index: PageIndex): Comparison {
  const reader = new TermReader();
  const queries = queriesOf(change, narrative, reader);
  const { title, topic, body, paths, diff, added, novel, context, facts, altered } = queries;
  const candidates = candidatesOf(site, index, reader);

  const texts = new Bm25(
    candidates.map(({ analysis }) => analysis.text),
    [diff, facts, title, queries.narrative],
  );
  const sections = new Bm25(
    candidates.flatMap(({ analysis }) => analysis.sections.map(({ text }) => text)),
    [topic, paths],
  );
  const withPath = (part: "headings" | "title"): Int32Array[] =>
    candidates.map(
      ({ analysis, localPath }) =>
        new Int32Array(reader.read(localPath.replace(/\.md$/, "")).concat(analysis[part])),
    );
  const outlines = new Bm25(withPath("headings"), [title, body, novel]);
  const names = new Bm25(withPath("title"), [added]);

  const diffInText = texts.scores(diff);
  const signals = {
    diffInText,
    contextInText: texts.scores(context),
    topicInSection: bestOfEachPage(candidates, sections.scores(topic)),
    pathsInSection: bestOfEachPage(candidates, sections.scores(paths)),
    titleInOutline: outlines.scores(title),
    bodyInOutline: outlines.scores(body),
    novelInOutline: outlines.scores(novel),
    addedInName: names.scores(added),
    diffInHistory: diffInText.map((score, at) =>
      isHistoryPage(candidates[at]?.localPath ?? "") ? score : 0,
    ),
  };
  const mayBeStale = texts.scores(altered);
  const suspects = candidates.filter((_, at) => mayBeStale[at]).map(({ page }) => page);
  const stale = new Set(findStale(suspects, change.facts).map(({ path }) => path));
  return { candidates, signals, narrative: texts.scores(queries.narrative), stale, queries, texts, reader };
}

function candidatesOf({ pages, docsDir }: Site, index: PageIndex, reader: TermReader): Candidate[] {
  return [...pages.values()]
    .filter(({ locked }) => locked === undefined || locked === "generated")
    .map((page) => ({
      page,
      analysis: index.analysisOf(page, reader),
      localPath: isInside(docsDir, page.path) ? pathWithin(docsDir, page.path) : page.path,
    }));
}

function bestOfEachPage(candidates: readonly Candidate[], sectionScores: Float64Array): Float64Array {
  let next = 0;
  return Float64Array.from(candidates, ({ analysis }) =>
    analysis.sections.reduce((best) => Math.max(best, sectionScores[next++] ?? 0), 0),
  );
}
