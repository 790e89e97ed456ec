import type { RankedPage } from "../../ranking/rank.ts";
import { missedAssignments } from "../corrections.ts";
import type { Draft, Drafts } from "../draft.ts";
import type { Run } from "../run.ts";
import { writePages } from "../write/write-pages.ts";

/** A writer is told of the other pages in its batch, so this also bounds that list. */
const BATCH = 16;
/** How many pages that needed no edit are listed for the adequacy check and in the report. */
const LISTED_UNEDITED = 10;
const INSTRUCTION =
  "Every page of the site is being opened, and most need no edit. Edit this one only if a change makes it false, or belongs to its subject.";

/** `max_pages` then counts only the pages that the site does not have yet. */
export function withRoomForEveryPage(run: Run): Run {
  const { doc_generation } = run.settings;
  const max_pages = doc_generation.max_pages + run.site.pages.size;
  return { ...run, settings: { ...run.settings, doc_generation: { ...doc_generation, max_pages } } };
}

/** In place of triage: every editable page gets a call, best-ranked first, while the cap allows. */
export async function writeEveryPage(
  run: Run,
  ranked: readonly RankedPage[],
  fixed: Drafts,
): Promise<Drafts> {
  const changes = run.narrative.changes.map(({ id }) => id);
  const missed = missedAssignments(run);
  const others = ranked.filter(({ path }) => !missed.some((page) => page.path === path));
  const waiting = [...missed, ...others.map(({ path }) => ({ path, changes, instruction: INSTRUCTION }))];
  let drafts = fixed;
  while (waiting.length > 0) {
    const batch = waiting.splice(0, BATCH);
    const written = await writePages(run, batch, drafts);
    drafts = written;
    const reasons = batch.map(({ path }) => written.get(path)?.skipped?.reason);
    if (reasons.includes("over-limit") || reasons.every((reason) => reason === "failed")) break;
  }
  if (waiting.length > 0) {
    run.caller.notices.add(`I stopped with ${waiting.length} of ${ranked.length} pages not yet opened.`);
  }
  return withFewUnedited(drafts);
}

function withFewUnedited(drafts: Drafts): Drafts {
  const unlisted = [...drafts.values()]
    .filter(({ skipped }) => skipped?.reason === "no-edit-needed")
    .slice(LISTED_UNEDITED)
    .map((draft): [string, Draft] => [draft.path, { ...draft, skipped: undefined }]);
  return new Map([...drafts, ...unlisted]);
}
