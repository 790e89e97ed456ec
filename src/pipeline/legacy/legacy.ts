import { Failure } from "../../failure.ts";
import type { RankedPage } from "../../ranking/rank.ts";
import type { Written } from "../assemble.ts";
import { stopAtCap } from "../at-cap.ts";
import { briefing } from "../briefing.ts";
import { CapReached } from "../budget.ts";
import { attempt } from "../caller.ts";
import { missedAssignments } from "../corrections.ts";
import { blankDraft, type Draft, type Drafts } from "../draft.ts";
import { review } from "../review/review.ts";
import type { Run } from "../run.ts";
import { draftAfter } from "../write/write-page.ts";
import { admit, writePages } from "../write/write-pages.ts";
import { loadPages } from "./loaded-pages.ts";
import { legacyReviewPrompt, legacyWriterPrompt } from "./prompt.ts";
import { readLegacyReply, type LegacyReply, type PageAnswer, type PageAt } from "./reply.ts";

const NOT_LOADED: Draft["skipped"] = {
  reason: "not-editable",
  detail: "It was not loaded for editing. Raising `docs_fetcher.max_priority_files` loads more pages.",
};

/** `mode: legacy`: one writer call over the loaded pages, then a reviewer that assesses each of them. */
export async function writeLegacy(run: Run, ranked: readonly RankedPage[], fixed: Drafts): Promise<Written> {
  run.onStage?.("write");
  // The one call may pass over any page, so a missed page has a call of its own first.
  const earlier = await writePages(run, missedAssignments(run), fixed);
  const { editable, text } = loadPages(run, ranked, earlier);
  // The pages end the cached prefix, so that the reviewer reads them at a fraction of the price.
  const system = (room: number): string[] => [...briefing(run, room), text(room)];
  const start = new Map([...earlier].filter(([path, { opened }]) => editable.includes(path) || opened));
  const pageAt: PageAt = (path) => {
    const page = run.site.pages.get(path);
    if (!page) return "absent";
    return editable.includes(path) ? { text: start.get(path)?.edit?.text ?? page.text } : "not-editable";
  };

  const asking = run.caller.ask({
    subject: "the edits",
    modelKey: "model",
    answerTokens: run.settings.doc_generation.phased.expansion_max_tokens,
    prompt: (room) => ({ system: system(room), user: legacyWriterPrompt(run) }),
    read: (answer) => readLegacyReply(answer, pageAt),
  });
  const reply = await attempt(asking);
  if (reply instanceof CapReached) return stopAtCap(run, ranked, earlier, reply);
  if (reply instanceof Failure) throw reply;

  const reviewed = await review(run, draftsAfter(run, reply, start), {
    pages: editable,
    prompt: (edits, room) => ({ system: system(room), user: legacyReviewPrompt(edits, room) }),
  });
  return { reviewed, leftOut: reply.leftOut };
}

function draftsAfter(run: Run, { answers, refused }: LegacyReply, start: Drafts): Drafts {
  const hasEdits = ({ applied }: PageAnswer): boolean => applied.replacements.length > 0;
  const assignments = answers
    .filter(hasEdits)
    .map(({ path, newPage, applied }) => ({ path, newPage, changes: applied.documents, instruction: "" }));
  const { drafts, accepted } = admit(run, assignments, start);

  for (const answer of answers) {
    const { path, applied } = answer;
    // An answer without edits does not count against the limit of pages.
    const draft = hasEdits(answer)
      ? accepted.find((admitted) => admitted.draft.path === path)?.draft
      : (start.get(path) ?? blankDraft(path));
    if (draft) drafts.set(path, draftAfter(run, draft, applied));
  }
  for (const path of refused) {
    if (!start.has(path)) drafts.set(path, { ...blankDraft(path), skipped: NOT_LOADED });
  }
  return drafts;
}
