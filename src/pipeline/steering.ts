import type { Lesson } from "../ranking/lesson.ts";

/** What people with write access have said. It steers a run, and lifts none of its checks. */
export interface Steering {
  /** In their own words, oldest first. */
  readonly guidance: readonly string[];
  /** Pages that this change must leave alone. */
  readonly wrongPages: readonly string[];
  /** Pages that the writer must open for this change. */
  readonly missedPages: readonly string[];
  /** From the repository's other pull requests. */
  readonly lessons: readonly Lesson[];
}

export const NO_STEERING: Steering = { guidance: [], wrongPages: [], missedPages: [], lessons: [] };
