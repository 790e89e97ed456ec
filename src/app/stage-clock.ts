import type { Total } from "../store/store.ts";

/** Times the stages of one job. Each lasts until the next starts. */
export class StageClock {
  private readonly starts: { readonly stage: string; readonly at: number }[] = [];

  readonly start = (stage: string): void => {
    this.starts.push({ stage, at: performance.now() });
  };

  totals(): Total[] {
    const now = performance.now();
    return this.starts.flatMap(({ stage, at }, index) => [
      { name: "stages", label: stage, value: 1 },
      { name: "stage_seconds", label: stage, value: ((this.starts[index + 1]?.at ?? now) - at) / 1000 },
    ]);
  }
}
