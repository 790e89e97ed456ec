/**
 * Each signal is a part of the change, sought in a part of the page. The weights are those that
 * `npm run bench -- pages` prints: fit them again after any change to a signal.
 */
export const WEIGHTS = {
  diffInText: 3.5,
  contextInText: 3.1,
  factsInText: 0.5,
  topicInSection: 1.4,
  pathsInSection: 1.4,
  titleInOutline: 0.9,
  bodyInOutline: 1.5,
  novelInOutline: 1,
  addedInName: 0.9,
  diffInHistory: -2.4,
} as const;

export type Signal = keyof typeof WEIGHTS;

export const SIGNALS: readonly Signal[] = Object.keys(WEIGHTS).filter(
  (name): name is Signal => name in WEIGHTS,
);

// The benchmark has no narratives, mappings or generated pages, so these three are judgement.

/** A narrative is the change in the docs' own words, and counts about as much as the diff. */
export const NARRATIVE_WEIGHT = 4;
/** A user's mapping outweighs any one signal, but not all of them together. */
export const MAPPING_WEIGHT = 6;
export const GENERATED_SHARE = 0.5;
