import pLimit from "p-limit";
import type { Page } from "../site.ts";
import type { Summaries, Summary } from "./cache.ts";

/** The ISO time of the last commit that touched a path, if there is one. */
export type LastCommitAt = (path: string) => Promise<string | undefined>;

const PARALLEL_LOOKUPS = 4;

/** The summaries that describe these very bytes and, given a history, are no older than the last commit. */
export async function freshSummaries(
  summaries: Summaries,
  pages: readonly Pick<Page, "path" | "id">[],
  lastCommitAt?: LastCommitAt,
): Promise<Summaries> {
  const fresh = await pLimit(PARALLEL_LOOKUPS).map(pages, async ({ path, id }) => {
    const summary = summaries.get(path);
    if (summary?.content_sha !== id) return [];
    return predates(summary, await lastCommitAt?.(path)) ? [] : [[path, summary] as const];
  });
  return new Map(fresh.flat());
}

function predates({ description_updated_at: time = "" }: Summary, committedAt: string | undefined): boolean {
  if (committedAt === undefined) return false;
  // Python writes a UTC time with no zone, which JavaScript would take for local time.
  const describedAt = Date.parse(/(?:Z|[+-]\d\d:?\d\d)$/.test(time) ? time : `${time}Z`);
  return Number.isNaN(describedAt) || describedAt < Date.parse(committedAt);
}
