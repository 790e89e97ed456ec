import { paragraphs } from "../../text/compose.ts";
import type { PageEdit } from "../proposal.ts";
import { editText } from "../draft.ts";
import { tag } from "../prompt-text.ts";

const TASK = `You are the reviewer, and did not write these edits. Check every added statement against the source lines, not against the narrative.

A finding is blocking when a technical writer would refuse to merge: a statement that the source lines and the page do not bear out, a wrong name or value, a contradiction with the rest of the page, deleted text that is still true, an edit that this change does not call for, the same thing explained twice, broken Markdown, or a broken rule. In an edit, judge only the added and removed lines. Do not report matters of taste.

Answer with one JSON object and nothing else:
{"approved": true, "findings": [{"path": "the page", "blocking": true, "message": "what is wrong and how to mend it"}]}

Approve when no finding is blocking.`;

const DIFFS_BUDGET = 120_000;
const CONTEXT_LINES = 25;

export function reviewPrompt(edits: readonly PageEdit[], room: number): string {
  const context = Math.ceil(CONTEXT_LINES * room);
  return paragraphs(
    ...edits.map((edit) => editText(edit, context, (DIFFS_BUDGET * room) / edits.length)),
    tag("task", TASK, { name: "review" }),
  );
}
