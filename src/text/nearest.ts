import { distance } from "fastest-levenshtein";

/** The candidates that `word` may have been meant as, best first. Unlike ones are never offered. */
export function nearest(word: string, candidates: Iterable<string>, count: number): string[] {
  const wanted = word.toLowerCase();
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, gap: gapBetween(wanted, candidate.toLowerCase()) }))
    .filter(({ gap }) => gap !== Infinity)
    .sort((a, b) => a.gap - b.gap || b.candidate.localeCompare(a.candidate, "en", { numeric: true }))
    .slice(0, count)
    .map(({ candidate }) => candidate);
}

function gapBetween(a: string, b: string): number {
  const [short, long] = a.length <= b.length ? [a, b] : [b, a];
  // A whole part left out, as in `v7.1` for `core/v7.1`, counts as less than two slips.
  if (short.length >= 3 && isPartOf(short, long)) return 2 - short.length / long.length;
  const allowed = Math.max(short.length >= 4 ? 2 : 1, Math.floor(long.length / 3));
  if (long.length - short.length > allowed) return Infinity;
  const edits = distance(a, b);
  return edits <= allowed && edits < long.length ? edits : Infinity;
}

function isPartOf(short: string, long: string): boolean {
  const spaced = (name: string): string => ` ${name.replace(/[/_.-]/g, " ")} `;
  return spaced(long).includes(spaced(short));
}
