import type { Reading } from "../caller.ts";
import type { LeftOut } from "../fates.ts";
import type { NewPage } from "../write/assignment.ts";
import { applyReply, type AppliedReply } from "../write/write-page.ts";

export interface LegacyReply {
  readonly answers: readonly PageAnswer[];
  /** Pages that the writer answered for and may not edit. */
  readonly refused: readonly string[];
  readonly leftOut: readonly LeftOut[];
}

export interface PageAnswer {
  readonly path: string;
  readonly newPage?: NewPage;
  readonly applied: AppliedReply;
}

/** A page's text, or why there is none to edit. */
export type PageAt = (path: string) => { readonly text: string } | "absent" | "not-editable";

/** Edits are matched whole, so that a page's own text cannot end the answer that quotes it. */
const ANSWER =
  /<answer((?:\s+\w+="[^"]*")+)\s*>((?:<(edit|new_page)>(?:(?!<\/\3>)[\s\S])*<\/\3>|(?!<(?:edit>|new_page>|answer\s))[\s\S])*?)<\/answer>/g;
const LEFT_OUT = /<left_out change="(\d+)">([\s\S]*?)<\/left_out>/g;
const STRAY_TAG = /<\/?(answer|edit|new_page)\b/;

/** Reads one writer's answers for many pages. A problem with any of them sends the whole reply back. */
export function readLegacyReply(reply: string, pageAt: PageAt): Reading<LegacyReply> {
  const rest = reply.replace(ANSWER, "");
  if (STRAY_TAG.test(rest)) {
    return { problem: 'An answer is malformed. Each is <answer path="…">…</answer>, with every tag closed.' };
  }

  const answers: PageAnswer[] = [];
  const refused: string[] = [];
  for (const [, attributes = "", body = ""] of reply.matchAll(ANSWER)) {
    const path = attribute(attributes, "path") ?? "";
    if (answers.some((answer) => answer.path === path)) {
      return { problem: `"${path}" has two answers. Give all its edits in one.` };
    }
    const page = pageAt(path);
    if (page === "not-editable") {
      if (/<(edit|new_page)>/.test(body)) refused.push(path);
      continue;
    }
    const newPage = page === "absent" ? newPageOf(attributes) : undefined;
    if (page === "absent" && !newPage) {
      return { problem: `The site has no page "${path}", and the answer has no title for a new one.` };
    }
    const reading = applyReply(body, page === "absent" ? "" : page.text);
    if ("problem" in reading) return { problem: `In "${path}": ${reading.problem}` };
    answers.push({ path, newPage, applied: reading.answer });
  }

  const leftOut = [...rest.matchAll(LEFT_OUT)].map(([, change, reason = ""]) => ({
    change: Number(change),
    reason: reason.trim(),
  }));
  if (answers.length + refused.length + leftOut.length === 0) {
    return { problem: "The reply has no <answer> and no <left_out>." };
  }
  return { answer: { answers, refused, leftOut } };
}

function newPageOf(attributes: string): NewPage | undefined {
  const title = attribute(attributes, "title");
  return title ? { title, after: attribute(attributes, "after") } : undefined;
}

function attribute(attributes: string, name: string): string | undefined {
  return new RegExp(`\\s${name}="([^"]*)"`).exec(attributes)?.[1];
}
