import { z } from "zod";
import { Failure } from "../../failure.ts";
import type { RankedPage } from "../../ranking/rank.ts";
import { briefing } from "../briefing.ts";
import { attempt, type Reading } from "../caller.ts";
import type { Drafts } from "../draft.ts";
import { allLeftOut, type LeftOut } from "../fates.ts";
import { readJson } from "../json-reply.ts";
import type { Run } from "../run.ts";
import type { Assignment } from "../write/assignment.ts";
import { adequacyPrompt } from "./prompt.ts";

const AdequacyReply = z.object({
  gaps: z.array(
    z.object({
      path: z.string(),
      changes: z.array(z.number()),
      instruction: z.string(),
      newPage: z.object({ title: z.string().min(1), after: z.string().optional() }).optional(),
    }),
  ),
  leftOut: z.array(z.object({ change: z.number(), reason: z.string() })),
});

export interface Adequacy {
  readonly gaps: readonly Assignment[];
  readonly leftOut: readonly LeftOut[];
}

/** Asks which changes still have no home in the docs, and where each should go. */
export async function checkAdequacy(
  run: Run,
  ranked: readonly RankedPage[],
  drafts: Drafts,
): Promise<Adequacy> {
  run.onStage?.("adequacy");
  const adequacy = await attempt(
    run.caller.ask({
      subject: "the adequacy check",
      modelKey: "model",
      answerTokens: run.settings.doc_generation.phased.adequacy_max_tokens,
      prompt: (room) => ({ system: briefing(run, room), user: adequacyPrompt(run, ranked, drafts, room) }),
      read: (reply) => readAdequacy(reply, (path) => run.site.pages.has(path) || drafts.has(path)),
    }),
  );
  if (!(adequacy instanceof Failure)) return adequacy;
  run.caller.notices.add(`The edits were not checked for completeness. ${adequacy.message}`);
  return { gaps: [], leftOut: allLeftOut(run.narrative, "The check that finds a home for it failed.") };
}

function readAdequacy(reply: string, exists: (path: string) => boolean): Reading<Adequacy> {
  const reading = readJson(reply, AdequacyReply);
  if ("problem" in reading) return reading;
  const gaps = reading.answer.gaps.map((gap) => (exists(gap.path) ? { ...gap, newPage: undefined } : gap));
  const unknown = gaps.find(({ path, newPage }) => !newPage && !exists(path));
  if (unknown) return { problem: `The site has no page "${unknown.path}", and the gap has no "newPage".` };
  return { answer: { ...reading.answer, gaps } };
}
