import { LRUCache } from "lru-cache";
import { sectionsOf } from "../site/markdown/headings.ts";
import type { Page } from "../site/site.ts";
import type { Document } from "./bm25.ts";
import type { Term, TermReader } from "./terms.ts";

export interface SectionPlace {
  readonly heading?: string;
  readonly firstLine: number;
  readonly lastLine: number;
}

/** All that ranking needs of a page's text. It holds nothing of the path, which a blob id does not fix. */
export interface PageAnalysis {
  readonly text: Document;
  readonly headings: readonly Term[];
  /** The first heading. */
  readonly title: readonly Term[];
  readonly sections: readonly { readonly place: SectionPlace; readonly text: Document }[];
}

const DEFAULT_MAX_BYTES = 128 * 2 ** 20;
const BYTES_PER_NUMBER = 8;
const BYTES_PER_SECTION = 300;

/** Keeps each page's analysis by blob id, so that a second run reads only the pages that changed. */
export class PageIndex {
  private readonly analyses: LRUCache<string, PageAnalysis>;

  constructor(maxBytes = DEFAULT_MAX_BYTES) {
    this.analyses = new LRUCache({ maxSize: maxBytes, sizeCalculation: bytesOf });
  }

  analysisOf({ id, text }: Pick<Page, "id" | "text">, reader: TermReader): PageAnalysis {
    let analysis = this.analyses.get(id);
    if (!analysis) this.analyses.set(id, (analysis = analyse(text, reader)));
    return analysis;
  }
}

function analyse(page: string, reader: TermReader): PageAnalysis {
  const terms: Term[] = [];
  const headings: Term[] = [];
  const spans = sectionsOf(page).map(({ heading, firstLine, lastLine, text }) => {
    if (heading) reader.read(heading.text, headings);
    // A slice of the page would keep all of its text in memory, so the heading is copied.
    const place = { ...(heading && { heading: structuredClone(heading.text) }), firstLine, lastLine };
    return { place, start: terms.length, end: reader.read(text, terms).length };
  });
  const text = new Int32Array(terms);
  return {
    text,
    headings,
    title: reader.read(spans.find(({ place }) => place.heading)?.place.heading ?? ""),
    sections: spans.map(({ place, start, end }) => ({ place, text: text.subarray(start, end) })),
  };
}

function bytesOf({ text, headings, sections }: PageAnalysis): number {
  return text.byteLength + headings.length * BYTES_PER_NUMBER + (sections.length + 1) * BYTES_PER_SECTION;
}
