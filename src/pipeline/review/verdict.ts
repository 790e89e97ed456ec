import { z } from "zod";
import type { Finding } from "../../checks/finding.ts";
import { briefing } from "../briefing.ts";
import type { Question, Reading } from "../caller.ts";
import { readJson } from "../json-reply.ts";
import type { PageEdit } from "../proposal.ts";
import type { Run } from "../run.ts";
import { reviewPrompt } from "./prompt.ts";

const VerdictReply = z.object({
  approved: z.boolean(),
  findings: z.array(z.object({ path: z.string(), blocking: z.boolean(), message: z.string() })),
});

/** The edits are approved when nothing blocks them. */
export interface Verdict {
  readonly blocking: readonly Finding[];
  readonly suggestions: readonly Finding[];
}

/** Pages that the reviewer assesses whether edited or not, and the prompt that shows them. */
export interface ReviewScope {
  readonly pages: readonly string[];
  readonly prompt: (edits: readonly PageEdit[], room: number) => ReturnType<Question<Verdict>["prompt"]>;
}

const VERDICT_TOKENS = 4096;

export function askReviewer(
  run: Run,
  edits: readonly PageEdit[],
  signal: AbortSignal,
  scope?: ReviewScope,
): Promise<Verdict> {
  const paths = [...edits.map(({ path }) => path), ...(scope?.pages ?? [])];
  return run.caller.ask({
    subject: "the review",
    modelKey: "model",
    answerTokens: VERDICT_TOKENS,
    prompt: (room) =>
      scope?.prompt(edits, room) ?? { system: briefing(run, room), user: reviewPrompt(edits, room) },
    read: (reply) => readVerdict(reply, paths),
    signal,
  });
}

function readVerdict(reply: string, paths: readonly string[]): Reading<Verdict> {
  const reading = readJson(reply, VerdictReply);
  if ("problem" in reading) return reading;
  const { approved, findings } = reading.answer;
  if (!approved && !findings.some(({ blocking }) => blocking)) {
    return { problem: "The verdict withholds approval but gives no blocking finding." };
  }
  const stray = findings.find(({ path, blocking }) => blocking && !paths.includes(path));
  if (stray) return { problem: `"${stray.path}" is not one of the pages under review.` };

  const select = (isBlocking: boolean, check: string): Finding[] =>
    findings
      .filter(({ blocking }) => blocking === isBlocking)
      .map(({ path, message }) => ({ check, path, message }));
  return { answer: { blocking: select(true, "review"), suggestions: select(false, "suggestion") } };
}
