import { paragraphs } from "../../text/compose.ts";
import { tag } from "../prompt-text.ts";
import type { PageEdit } from "../proposal.ts";
import { reviewPrompt } from "../review/prompt.ts";
import { allowsNewPages, type Run } from "../run.ts";
import { WRITER_INSTRUCTIONS } from "../write/prompt.ts";

const TASK = `This time you have every <page> above at once. Choose those that the changes call for, and answer for each in that form, inside <answer path="the page's path"> and </answer>. Also answer, with no edit, for a page that already describes a change correctly. Say nothing of the other pages. A <preview> shows what the site covers elsewhere: link to it, but never edit it.

For a change that no page should document, add <left_out change="its number">why</left_out>.`;

const NEW_PAGES = `Where no page could hold a change, create one: <answer path="its path" title="its title" after="the page that it follows in the navigation">, with all of its text between <new_page> and </new_page> in place of edits.`;

const ASSESS = `Besides the edits below, assess every <page> above, as it stood before the writer's work. Where the changes make an unedited page wrong or incomplete, that is a blocking finding too: give that page's path, and say what to write. A <preview> cannot be edited, so it gets no finding.`;

export function legacyWriterPrompt(run: Run): string {
  const limit = `Edit at most ${run.settings.doc_generation.max_pages} pages, the most important first.`;
  const task = paragraphs(TASK, allowsNewPages(run) ? NEW_PAGES : "Create no new page.", limit);
  return paragraphs(WRITER_INSTRUCTIONS, tag("task", task, { name: "write" }));
}

export function legacyReviewPrompt(edits: readonly PageEdit[], room: number): string {
  return paragraphs(ASSESS, edits.length === 0 && "The writer made no edit.", reviewPrompt(edits, room));
}
