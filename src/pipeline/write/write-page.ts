import { Failure } from "../../failure.ts";
import { applyReplacements } from "../../site/replace.ts";
import { briefing } from "../briefing.ts";
import { CapReached } from "../budget.ts";
import { attempt, type Question, type Reading } from "../caller.ts";
import type { Draft } from "../draft.ts";
import type { Run } from "../run.ts";
import type { Assignment } from "./assignment.ts";
import { WRITER_INSTRUCTIONS, writerPrompt } from "./prompt.ts";
import { readWriterReply, type WriterReply } from "./reply.ts";

export interface WriteOptions extends Pick<Question<unknown>, "signal" | "onStart"> {
  /** The pages that other calls are writing at the same time. */
  readonly others: readonly Assignment[];
}

/** A reply, with the page as its edits leave it. */
export interface AppliedReply extends WriterReply {
  readonly text: string;
}

/** One call for one page. A failure keeps the earlier draft, and is recorded on it. */
export async function writePage(
  run: Run,
  assignment: Assignment,
  draft: Draft,
  { others, ...call }: WriteOptions,
): Promise<Draft> {
  const { path } = assignment;
  const text = draft.edit?.text ?? run.site.pages.get(path)?.text;
  const applied = await attempt(
    run.caller.ask({
      ...call,
      subject: `\`${path}\``,
      modelKey: "model",
      answerTokens: run.settings.doc_generation.phased.expansion_max_tokens,
      prompt: (room) => ({
        system: [...briefing(run, room), WRITER_INSTRUCTIONS],
        user: writerPrompt(run, assignment, { text, draft, others }, room),
      }),
      read: (reply) => applyReply(reply, text ?? ""),
    }),
  );
  if (applied instanceof Failure) {
    const reason = applied instanceof CapReached ? "over-limit" : "failed";
    return { ...draft, skipped: { reason, detail: applied.message } };
  }
  return draftAfter(run, draft, applied);
}

export function draftAfter({ site }: Run, draft: Draft, applied: AppliedReply): Draft {
  const { path } = draft;
  const original = site.pages.get(path)?.text;
  const text = draft.edit?.text ?? original;
  const { why, documents, withdraws } = applied;
  const already = [...new Set([...draft.already, ...applied.already])];
  if (withdraws || applied.text === (original ?? "")) {
    return { ...draft, already, edit: undefined, skipped: { reason: "no-edit-needed", detail: why } };
  }
  const claimed = documents.length > 0 || applied.text === text ? documents : draft.assigned;
  const fixes = draft.edit?.fixes ?? [];
  const edit = {
    path,
    original,
    text: applied.text,
    why: applied.text === text && draft.edit ? draft.edit.why : why,
    documents: [...new Set([...(draft.edit?.documents ?? []), ...claimed])],
    fixes,
    deletes: applied.deletes ?? draft.edit?.deletes,
    question: applied.question ?? draft.edit?.question,
  };
  return { ...draft, already, edit, skipped: undefined };
}

export function applyReply(reply: string, page: string): Reading<AppliedReply> {
  const reading = readWriterReply(reply);
  if ("problem" in reading) return reading;
  const result = applyReplacements(page, reading.answer.replacements);
  if (result.kind === "applied") return { answer: { ...reading.answer, text: result.text } };
  const problems = result.problems.map(({ index, message }) => `Edit ${index + 1}: ${message}`);
  const reasons = [...new Set(result.problems.map(({ reason }) => reason))].join(" or ");
  return { problem: [`An edit's anchor is ${reasons}.`, ...problems].join("\n") };
}
