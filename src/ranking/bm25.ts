import type { Term } from "./terms.ts";

/** BM25's k1. Its b is 1: length is discounted in full, or the page about everything wins every time. */
const SATURATION = 2;
const FILTER_MASK = 2 ** 17 - 1;

/** How much each term matters. */
export type Query = ReadonlyMap<Term, number>;

/** The terms of one text, in order. */
export type Document = Int32Array;

/** The documents that hold a term, in order, and how often each does. */
interface Postings {
  readonly documents: number[];
  readonly counts: number[];
}

export function queryOf(terms: readonly Term[]): Query {
  const counts = new Map<Term, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  for (const [term, count] of counts) counts.set(term, 1 + Math.log(count));
  return counts;
}

/** Okapi BM25. The documents are read once, for the terms of all the queries that will be asked. */
export class Bm25 {
  private readonly postings = new Map<Term, Postings>();
  /** Most of a document's terms are not wanted, and a table says so several times faster than a map. */
  private readonly mayBeWanted = new Uint8Array(FILTER_MASK + 1);
  private readonly damping: readonly number[];

  constructor(documents: readonly Document[], queries: readonly Query[]) {
    for (const query of queries) for (const term of query.keys()) this.want(term);
    documents.forEach((terms, document) => {
      this.count(terms, document);
    });
    const meanLength = documents.reduce((sum, { length }) => sum + length, 0) / documents.length || 1;
    this.damping = documents.map(({ length }) => (SATURATION * length) / meanLength);
  }

  /** In the order of the documents, each as a share of the best. */
  scores(query: Query): Float64Array {
    const scores = new Float64Array(this.damping.length);
    for (const [term, weight] of query) {
      const postings = this.postings.get(term);
      const worth = weight * this.rarity(term);
      postings?.documents.forEach((document, at) => {
        const count = postings.counts[at] ?? 0;
        const part = (worth * count) / (count + (this.damping[document] ?? 0));
        scores[document] = (scores[document] ?? 0) + part;
      });
    }
    const best = scores.reduce((most, score) => Math.max(most, score), 0) || 1;
    return scores.map((score) => score / best);
  }

  rarity(term: Term): number {
    const holders = this.holdersOf(term).length;
    return Math.log(1 + (this.damping.length - holders + 0.5) / (holders + 0.5));
  }

  holdersOf(term: Term): readonly number[] {
    return this.postings.get(term)?.documents ?? [];
  }

  private want(term: Term): void {
    if (!this.postings.has(term)) this.postings.set(term, { documents: [], counts: [] });
    this.mayBeWanted[term & FILTER_MASK] = 1;
  }

  private count(terms: Document, document: number): void {
    const { mayBeWanted } = this;
    for (let at = 0; at < terms.length; at++) {
      const term = terms[at] ?? 0;
      const postings = mayBeWanted[term & FILTER_MASK] ? this.postings.get(term) : undefined;
      if (!postings) continue;
      const { documents, counts } = postings;
      const last = documents.length - 1;
      if (last >= 0 && documents[last] === document) counts[last] = (counts[last] ?? 0) + 1;
      else {
        documents.push(document);
        counts.push(1);
      }
    }
  }
}
