import { pause } from "../../backoff.ts";
import { Failure } from "../../failure.ts";
import type { Site } from "../../site/site.ts";
import type { Summaries, SummaryCache } from "../../site/summaries/cache.ts";
import { freshSummaries, type LastCommitAt } from "../../site/summaries/fresh.ts";
import { describePages, PAGES_PER_CALL, type Describer, type PageVersion } from "./describe.ts";

const BATCH_BUDGET = 48_000;

/** The editable pages that lack a fresh summary. Triage is offered no others. */
export async function pagesToDescribe(
  site: Site,
  { summaries }: SummaryCache,
  lastCommitAt?: LastCommitAt,
): Promise<PageVersion[]> {
  const pages = [...site.pages.values()].filter(({ locked }) => !locked);
  const fresh = await freshSummaries(summaries, pages, lastCommitAt);
  return pages.filter(({ path }) => !fresh.has(path));
}

/** Yields each batch's summaries as they come, or the failure that ends the work. */
export async function* describeInBatches(
  describer: Describer,
  pages: readonly PageVersion[],
): AsyncGenerator<Summaries | Failure> {
  const { delay_seconds_between_cache_calls } = describer.settings.doc_generation.phased.docnerd_cache;
  try {
    for (let start = 0; start < pages.length; start += PAGES_PER_CALL) {
      if (start > 0) await pause(delay_seconds_between_cache_calls * 1000, undefined);
      yield await describePages(describer, pages.slice(start, start + PAGES_PER_CALL), BATCH_BUDGET);
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    yield error;
  }
}
