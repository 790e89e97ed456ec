import { z } from "zod";
import type { Change } from "../../change/change.ts";
import { quoteSource } from "../../change/quote.ts";
import type { Settings } from "../../settings/schema.ts";
import { codeSpansOf } from "../../site/markdown/inline.ts";
import { paragraphs } from "../../text/compose.ts";
import type { Caller } from "../caller.ts";
import { narrativeGuidanceBlocks } from "../guidance.ts";
import { readJson } from "../json-reply.ts";
import { tag } from "../prompt-text.ts";
import type { Narrative } from "../proposal.ts";
import { diffText } from "./diff-text.ts";
import { factsText, NARRATIVE_INSTRUCTIONS, pullRequestText } from "./prompt.ts";

const NarrativeReply = z.object({
  changes: z.array(
    z.object({
      summary: z.string(),
      sources: z.array(
        z.object({ file: z.string(), side: z.string(), firstLine: z.number(), lastLine: z.number() }),
      ),
    }),
  ),
  markdown: z.string(),
});

/** Asks what a change means to users, and quotes the source lines that the answer cites. */
export async function narrate(
  change: Change,
  guidance: readonly string[],
  settings: Settings,
  caller: Caller,
): Promise<Narrative> {
  let unshownFiles: readonly string[] = [];
  const reply = await caller.ask({
    subject: "the narrative",
    modelKey: "model",
    answerTokens: settings.doc_generation.phased.narrative_max_tokens,
    schema: NarrativeReply,
    prompt(room) {
      const diff = diffText(change, settings.pr_analysis, room);
      unshownFiles = diff.unshownFiles;
      const task = tag("task", "Brief the writer on this pull request.", { name: "narrative" });
      return {
        system: [NARRATIVE_INSTRUCTIONS, ...narrativeGuidanceBlocks(guidance, room)],
        user: paragraphs(pullRequestText(change, room), factsText(change, room), diff.text, task),
      };
    },
    read: (text) => readJson(text, NarrativeReply),
  });

  const changes = reply.changes.map(({ summary, sources }, index) => {
    const names = codeSpansOf(summary).map(({ text }) => text);
    const quotes = sources.map((cited) =>
      quoteSource(change, { ...cited, side: /before/i.test(cited.side) ? "before" : "after" }, names),
    );
    return { id: index + 1, summary, sources: quotes.filter((quote) => quote !== undefined) };
  });
  return { markdown: reply.markdown, changes, unshownFiles };
}
