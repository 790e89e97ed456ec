import type { Written } from "./assemble.ts";
import { review, unreviewed } from "./review/review.ts";
import type { Run } from "./run.ts";
import type { Assignment } from "./write/assignment.ts";
import { writePages } from "./write/write-pages.ts";

/** Writes and reviews the pages that a person asked for. No stale line sends a writer anywhere else. */
export async function writeAsAsked(run: Run, assignments: readonly Assignment[]): Promise<Written> {
  if (assignments.length === 0) return { reviewed: unreviewed(new Map()), leftOut: [] };
  const narrowed = { ...run, stale: [] };
  run.onStage?.("write");
  const drafts = await writePages(narrowed, assignments, new Map());
  return { reviewed: await review(narrowed, drafts), leftOut: [] };
}
