/**
 * Each signal is a part of the change, sought in a part of the page. The weights are within 0.1 of
 * those that `npm run bench -- pages` prints: fit them again after any change to a signal.
 */
export const WEIGHTS = {
  diffInText: 3.5,
  contextInText: 3.2,
  topicInSection: 1.4,
  pathsInSection: 1.4,
  titleInOutline: 1,
  bodyInOutline: 1.4,
  novelInOutline: 1,
  addedInName: 0.7,
  diffInHistory: -1.7,
} as const;

export type Signal = keyof typeof WEIGHTS;

export const SIGNALS: readonly Signal[] = Object.keys(WEIGHTS).filter(
  (name): name is Signal => name in WEIGHTS,
);

// The benchmark has too few of the following to fit them, so they are judgement.

/** A line that the change made wrong counts about as much as the best match of the diff. */
export const STALE_WEIGHT = 4;

/** A narrative is the change in the docs' own words, and counts about as much as the diff. */
export const NARRATIVE_WEIGHT = 4;
/** A user's mapping outweighs any one signal, but not all of them together. */
export const MAPPING_WEIGHT = 6;
export const GENERATED_SHARE = 0.5;

/** For a lesson from the very same source files. What a person said outweighs what a merge implies. */
export const LESSON_WEIGHTS = { wrong: -3, missed: 3, added: 1.5, kept: 1, dropped: -1.5 } as const;
/** Below `STALE_WEIGHT`, so that lessons alone lift no page over one that the change made wrong. */
export const LESSON_LIMIT = 3.5;
