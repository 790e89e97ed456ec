import { z } from "zod";
import type { RankedPage } from "../../ranking/rank.ts";
import type { Summaries } from "../../site/summaries/cache.ts";
import { CapReached } from "../budget.ts";
import { guidanceBlocks } from "../guidance.ts";
import { readJson } from "../json-reply.ts";
import type { Run } from "../run.ts";
import type { Assignment } from "../write/assignment.ts";
import { SHORTLIST, TRIAGE_INSTRUCTIONS, triagePrompt } from "./prompt.ts";

const TriageReply = z.object({
  pages: z.array(z.object({ path: z.string(), changes: z.array(z.number()), why: z.string() })),
});

/** Chooses, in one cheap call, the pages that are worth a call of their own. */
export async function triage(run: Run, ranked: readonly RankedPage[]): Promise<Assignment[] | CapReached> {
  run.onStage?.("triage");
  if (ranked.length === 0) return [];
  const summaries = await run.summaries.freshFor(ranked.slice(0, SHORTLIST).map(({ path }) => path));
  try {
    return await choosePages(run, ranked, summaries);
  } catch (error) {
    if (error instanceof CapReached) return error;
    throw error;
  }
}

async function choosePages(
  run: Run,
  ranked: readonly RankedPage[],
  summaries: Summaries,
): Promise<Assignment[]> {
  const { max_pages, phased } = run.settings.doc_generation;
  const { pages } = await run.caller.ask({
    subject: "the choice of pages",
    modelKey: "fast_model",
    answerTokens: phased.docnerd_cache.gate_max_tokens * max_pages,
    schema: TriageReply,
    prompt: (room) => ({
      system: [TRIAGE_INSTRUCTIONS, ...guidanceBlocks(run, room)],
      user: triagePrompt(run, ranked, summaries, room),
    }),
    read(text) {
      const reading = readJson(text, TriageReply);
      const paths = "answer" in reading ? reading.answer.pages.map(({ path }) => path) : [];
      const isAllInvented = paths.length > 0 && !paths.some((path) => run.site.pages.has(path));
      return isAllInvented
        ? { problem: `The site has no page "${paths[0] ?? ""}". Use only listed paths.` }
        : reading;
    },
  });
  // A home that triage only imagined is for the adequacy check to find or create.
  return pages
    .filter(({ path }) => run.site.pages.has(path))
    .map(({ path, changes, why }) => ({ path, changes, instruction: why }));
}
