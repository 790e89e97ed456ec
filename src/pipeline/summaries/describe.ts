import { Failure } from "../../failure.ts";
import type { Summaries, Summary } from "../../site/summaries/cache.ts";
import type { Page } from "../../site/site.ts";
import { clip } from "../../text/compose.ts";
import { redactSecrets } from "../../text/secrets.ts";
import type { Run } from "../run.ts";
import { DESCRIBE_INSTRUCTIONS, describePrompt } from "./prompt.ts";

export type PageVersion = Pick<Page, "path" | "id" | "text">;
export type Describer = Pick<Run, "caller" | "settings" | "secrets">;

export const PAGES_PER_CALL = 8;
const MAX_ANSWER_TOKENS = 32_000;
const SUMMARY_LENGTH = 1000;
const DESCRIPTION = /<description number="(\d+)">([^]*?)<\/description>/g;

/** Summarises pages in one cheap call that shows `budget` characters of them. The model may miss some. */
export async function describePages(
  { caller, settings, secrets }: Describer,
  pages: readonly PageVersion[],
  budget: number,
): Promise<Summaries> {
  const { describe_max_tokens, max_chars_for_describe } = settings.doc_generation.phased.docnerd_cache;
  const pageBudget = Math.min(max_chars_for_describe, budget / pages.length);
  const answers = await caller.ask({
    subject: "the page summaries",
    modelKey: "fast_model",
    answerTokens: Math.min(describe_max_tokens * pages.length, MAX_ANSWER_TOKENS),
    prompt: (room) => ({ system: [DESCRIBE_INSTRUCTIONS], user: describePrompt(pages, pageBudget * room) }),
    // A missing summary is not worth a second call.
    read: (reply) => ({ answer: [...reply.matchAll(DESCRIPTION)] }),
  });

  const now = new Date().toISOString();
  const summaries = new Map<string, Summary>();
  for (const [, number, text = ""] of answers) {
    const page = pages[Number(number) - 1];
    const description = fitToCommit(text, secrets);
    if (!page || description === "") continue;
    const times = { description_updated_at: now, source_last_modified_at: now };
    summaries.set(page.path, { content_sha: page.id, description, ...times });
  }
  if (summaries.size === 0) throw new Failure("Claude's answer held no summary.");
  return summaries;
}

/** Hidden characters go first, since they could split a secret. The cut comes last, since it could too. */
function fitToCommit(text: string, secrets: readonly string[]): string {
  const visible = text.replace(/[^\P{C}\s]/gu, "");
  return clip(redactSecrets(visible, secrets).replace(/\s+/g, " ").trim(), SUMMARY_LENGTH);
}
