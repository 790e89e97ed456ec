import pLimit from "p-limit";
import { pause } from "../../backoff.ts";
import { refuseNewPage } from "../../site/new-page.ts";
import { WRONG_PAGE } from "../corrections.ts";
import type { Draft, Drafts } from "../draft.ts";
import { allowsNewPages, type Run } from "../run.ts";
import { onePerPage, type Assignment } from "./assignment.ts";
import { writePage } from "./write-page.ts";

/** Gives each page its own call, a few at a time, and returns all drafts as they then stand. */
export async function writePages(
  run: Run,
  assignments: readonly Assignment[],
  earlier: Drafts,
  signal?: AbortSignal,
): Promise<Drafts> {
  const { drafts, accepted } = admit(run, assignments, earlier);
  const { max_parallel_doc_calls, delay_seconds_between_doc_calls } = run.settings.doc_generation.phased;
  const limit = pLimit(max_parallel_doc_calls);
  let onStart = (): void => undefined;
  // Calls that start together all miss the cache, so the rest wait until the first one's reply begins.
  let turn = new Promise<void>((resolve) => (onStart = resolve));
  await limit.map(accepted, async ({ assignment, draft }, index) => {
    if (index > 0) await (turn = turn.then(() => pause(delay_seconds_between_doc_calls * 1000, run.signal)));
    const others = accepted.map((other) => other.assignment).filter((other) => other !== assignment);
    drafts.set(
      draft.path,
      await writePage(run, assignment, draft, { others, signal, onStart }).finally(onStart),
    );
  });
  return drafts;
}

/** Opens a draft for each assignment. Those that may not be written are skipped, with the reason. */
export function admit(
  run: Run,
  assignments: readonly Assignment[],
  earlier: Drafts,
): { drafts: Map<string, Draft>; accepted: readonly { assignment: Assignment; draft: Draft }[] } {
  const drafts = new Map(earlier);
  const accepted: { assignment: Assignment; draft: Draft }[] = [];
  let slots =
    run.settings.doc_generation.max_pages - [...earlier.values()].filter(({ opened }) => opened).length;
  for (const assignment of onePerPage(assignments)) {
    const draft = openDraft(assignment, earlier.get(assignment.path));
    const isMissed = run.steering.missedPages.includes(draft.path);
    const skipped = draft.opened
      ? undefined
      : (refusal(run, assignment) ?? (slots-- > 0 || isMissed ? undefined : OVER_LIMIT));
    drafts.set(draft.path, { ...draft, skipped });
    if (!skipped) accepted.push({ assignment, draft: { ...draft, opened: true } });
  }
  return { drafts, accepted };
}

const OVER_LIMIT: Draft["skipped"] = {
  reason: "over-limit",
  detail: "The run reached its limit of pages. Raise `doc_generation.max_pages` and ask again.",
};

function openDraft({ path, changes, newPage }: Assignment, earlier: Draft | undefined): Draft {
  const assigned = [...new Set([...(earlier?.assigned ?? []), ...changes])];
  return { path, already: [], newPage, ...earlier, assigned };
}

/** Paths come from a model that has read a stranger's text, so each is checked before any call. */
function refusal(run: Run, { path }: Assignment): Draft["skipped"] {
  if (run.steering.wrongPages.includes(path)) return WRONG_PAGE;
  const page = run.site.pages.get(path);
  if (page) return page.locked && { reason: "not-editable", detail: `The page is marked as ${page.locked}.` };
  if (run.revision) return { reason: "not-editable", detail: "A revision edits only the pages of the site." };
  const detail = allowsNewPages(run)
    ? refuseNewPage(run.site, path)
    : "The settings or rules allow no new pages.";
  return detail === undefined ? undefined : { reason: "not-editable", detail };
}
