/** One case: each page's signals, and whether the authors edited it. */
export type Example = readonly { readonly signals: readonly number[]; readonly edited: boolean }[];

/** Pulls weights towards zero, so that no signal is trusted on the word of a few cases. */
const SHRINKAGE = 0.5;
const STEPS = 300;
const STEP_SIZE = 4;
const MOMENTUM = 0.9;

/**
 * The weights under which a softmax over each case's pages gives most to the edited ones.
 * The loss is convex and the descent starts from zero, so every run gives the same answer.
 */
export function fitWeights(examples: readonly Example[], signalCount: number): number[] {
  const usable = examples.filter((pages) => pages.some(({ edited }) => edited));
  let weights = new Array<number>(signalCount).fill(0);
  let velocity = weights;
  for (let step = 0; step < STEPS && usable.length > 0; step++) {
    const slope = slopeAt(weights, usable);
    velocity = velocity.map((speed, at) => MOMENTUM * speed - (STEP_SIZE * (slope[at] ?? 0)) / usable.length);
    weights = weights.map((weight, at) => weight + (velocity[at] ?? 0));
  }
  return weights;
}

export function weighted(signals: readonly number[], weights: readonly number[]): number {
  return signals.reduce((sum, signal, at) => sum + signal * (weights[at] ?? 0), 0);
}

function slopeAt(weights: readonly number[], examples: readonly Example[]): number[] {
  const slope = weights.map((weight) => SHRINKAGE * weight);
  for (const pages of examples) {
    const odds = pages.map(({ signals }) => Math.exp(weighted(signals, weights)));
    const total = odds.reduce((sum, value) => sum + value, 0);
    const editedCount = pages.filter(({ edited }) => edited).length;
    pages.forEach(({ signals, edited }, page) => {
      const error = (odds[page] ?? 0) / total - Number(edited) / editedCount;
      signals.forEach((signal, at) => (slope[at] = (slope[at] ?? 0) + error * signal));
    });
  }
  return slope;
}
