/** For each page that the authors edited, its place in the ranking, from 1. Null when it was not ranked. */
export type Places = readonly (number | null)[];

export interface Scores {
  readonly cases: number;
  /** The share of cases whose first page is one that the authors edited. */
  readonly top1: number;
  /** The mean share of their pages among the first five. */
  readonly recallAt5: number;
  readonly recallAt10: number;
  readonly recallAt30: number;
}

export function placesOf(edited: readonly string[], ranking: readonly string[]): Places {
  return edited.map((path) => ranking.indexOf(path) + 1 || null);
}

export function scoresOf(cases: readonly Places[]): Scores {
  const recallAt = (depth: number): number =>
    mean(cases.map((places) => mean(places.map((place) => Number(place !== null && place <= depth)))));
  return {
    cases: cases.length,
    top1: mean(cases.map((places) => Number(places.includes(1)))),
    recallAt5: recallAt(5),
    recallAt10: recallAt(10),
    recallAt30: recallAt(30),
  };
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / (values.length || 1);
}
