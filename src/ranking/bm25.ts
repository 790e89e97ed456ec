const K1 = 1.2;
const B = 0.75;

export interface Scored<Item> {
  readonly item: Item;
  readonly score: number;
  /** The query's words that it contains, most telling first. */
  readonly words: readonly string[];
}

/** Okapi BM25 over split identifiers, best first. */
export function scoreTexts<Item>(
  items: readonly Item[],
  textOf: (item: Item) => string,
  query: string,
): Scored<Item>[] {
  const wanted = new Set(wordsOf(query));
  const documents = items.map((item) => {
    const words = wordsOf(textOf(item));
    return { item, length: words.length, counts: tally(words.filter((word) => wanted.has(word))) };
  });
  const meanLength = documents.reduce((sum, { length }) => sum + length, 0) / documents.length || 1;
  const spread = tally(documents.flatMap(({ counts }) => [...counts.keys()]));

  const scored = documents.map(({ item, length, counts }) => {
    const parts = [...counts].map(([word, count]) => {
      const holders = spread.get(word) ?? 0;
      const rarity = Math.log(1 + (documents.length - holders + 0.5) / (holders + 0.5));
      return { word, part: (rarity * count * (K1 + 1)) / (count + K1 * (1 - B + (B * length) / meanLength)) };
    });
    const words = parts.sort((a, b) => b.part - a.part).map(({ word }) => word);
    return { item, score: parts.reduce((sum, { part }) => sum + part, 0), words };
  });
  return scored.sort((a, b) => b.score - a.score);
}

function wordsOf(text: string): string[] {
  return (text.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+/gu) ?? []).map((word) => word.toLowerCase());
}

function tally(words: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}
