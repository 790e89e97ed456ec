import { createHash } from "node:crypto";

/** Seeded chance. A seed fixes the draws, though not the order in which processes come to meet them. */
export class Dice {
  #draws = 0;

  constructor(private readonly seed: string) {}

  /** A whole number from 0 up to, and not including, `bound`. */
  below(bound: number): number {
    return createHash("sha256").update(`${this.seed} ${this.#draws++}`).digest().readUInt32BE() % bound;
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<T>(choices: readonly [T, ...T[]]): T {
    return choices[this.below(choices.length)] ?? choices[0];
  }
}
