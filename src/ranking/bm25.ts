import type { Term } from "./terms.ts";

const K1 = 1.2;
const B = 0.75;

/** How much each term matters. */
export type Query = ReadonlyMap<Term, number>;

/** The terms of one text, in order. */
export type Document = Int32Array;

export function queryOf(terms: readonly Term[]): Query {
  const counts = new Map<Term, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  return new Map([...counts].map(([term, count]) => [term, 1 + Math.log(count)]));
}

/** Okapi BM25. The documents are read once, for the terms of all the queries that will be asked. */
export class Bm25 {
  /** For each wanted term, the number of the document at each of its occurrences. */
  private readonly occurrences = new Map<Term, number[]>();
  private readonly damping: readonly number[];

  constructor(documents: readonly Document[], queries: readonly Query[]) {
    // Most terms are not wanted, and a table says so several times faster than a map.
    const mayBeWanted = new Uint8Array(2 ** 17);
    const mask = mayBeWanted.length - 1;
    for (const term of queries.flatMap((query) => [...query.keys()])) {
      this.occurrences.set(term, []);
      mayBeWanted[term & mask] = 1;
    }
    documents.forEach((terms, document) => {
      for (const term of terms) if (mayBeWanted[term & mask]) this.occurrences.get(term)?.push(document);
    });
    const meanLength = documents.reduce((sum, { length }) => sum + length, 0) / documents.length || 1;
    this.damping = documents.map(({ length }) => K1 * (1 - B + (B * length) / meanLength));
  }

  /** In the order of the documents. */
  scores(query: Query): number[] {
    const scores = this.damping.map(() => 0);
    for (const [term, weight] of query) {
      const found = this.occurrences.get(term) ?? [];
      const worth = weight * this.rarity(term);
      let count = 0;
      found.forEach((document, at) => {
        count++;
        if (found[at + 1] === document) return;
        scores[document] =
          (scores[document] ?? 0) + (worth * count) / (count + (this.damping[document] ?? K1));
        count = 0;
      });
    }
    return scores;
  }

  rarity(term: Term): number {
    const found = this.occurrences.get(term) ?? [];
    const holders = found.reduce((sum, document, at) => sum + Number(document !== found[at + 1]), 0);
    return Math.log(1 + (this.damping.length - holders + 0.5) / (holders + 0.5));
  }
}
