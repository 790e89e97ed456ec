import { clip, paragraphs } from "../../text/compose.ts";
import { editText, type Draft } from "../draft.ts";
import { tag } from "../prompt-text.ts";
import { commentedLine } from "../revision.ts";
import type { Run } from "../run.ts";
import type { Assignment } from "./assignment.ts";
import { pageText } from "./page-text.ts";

export const WRITER_INSTRUCTIONS = `You are the writer. Read all of a page before you edit it: a change can outdate a table, a list or an example far from the obvious place. Answer for the page in this form, with nothing around it:

<why>One sentence for the person who reviews: what you changed and why, or why the page needs no edit.</why>
<documents>numbers of the changes that your edits document</documents>
<already>numbers of the changes that the page already described correctly</already>
<edit>
<find>
text copied exactly from the page
</find>
<replace>
what stands there instead
</replace>
</edit>

Give one <edit> for each place, or none. The text in <find> must occur exactly once on the page, character for character: a line or two is usually enough. Edits must not overlap. To insert, find the neighbouring line and repeat it in <replace> together with the new text. What is not repeated is deleted, so never abbreviate. If you remove more than a few lines, add <deletes>why they must go</deletes>. Leave front matter, heading ids, snippets, ::: blocks and template tags as they are. Rename a heading only when it has become false.

If a reader will need something that the source lines do not show, do not guess: add <question>what the author of the change must supply</question>.`;

const NEW_PAGE =
  "This page does not exist yet. In place of edits, give all of it between <new_page> and </new_page>.";

const EARLIER_WORK =
  "The page is shown with the edits made so far, and your anchors must match it as shown. In <why> and <documents>, describe all the edits together. To take back every edit and leave the page as it was, answer with <why> and <withdraw/>.";

const SIBLING_LENGTH = 3000;
const DIFF_BUDGET = 20_000;
const STALE_BUDGET = 4000;

export function writerPrompt(
  run: Run,
  assignment: Assignment,
  page: { readonly text?: string; readonly draft?: Draft; readonly others: readonly Assignment[] },
  room: number,
): string {
  const { path, changes, instruction, newPage } = assignment;
  const budget = run.settings.doc_generation.phased.per_doc_max_content_chars * room;
  const edit = page.draft?.edit;
  const others = page.others.map((other) => `- ${other.path} (changes ${other.changes.join(", ")})`);
  const stale = run.stale
    .filter((line) => line.path === path && !line.fix)
    .map(({ line, message }) => `- Line ${line}: ${message}`);
  const task = paragraphs(
    page.text === undefined && `${NEW_PAGE} Its title is "${newPage?.title ?? ""}".`,
    edit && EARLIER_WORK,
    changes.length > 0 && `This page was opened for changes ${changes.join(", ")}.`,
    instruction,
    stale.length > 0 &&
      `Code found lines that the change may have made wrong:\n${clip(stale.join("\n"), STALE_BUDGET * room)}`,
    others.length > 0 &&
      `Other writers have these pages, so do not write what belongs there:\n${others.join("\n")}`,
  );
  return paragraphs(
    page.text === undefined
      ? siblingText(run, newPage?.after, room)
      : tag("page", pageText(page.text, subjectOf(run, instruction), budget), { path }),
    edit?.original !== undefined && editText(edit, 1, DIFF_BUDGET * room),
    tag("task", task, { name: "write", path }),
  );
}

/** What to look for in a page that is too long to show whole. */
function subjectOf({ site, narrative, revision }: Run, instruction: string): string {
  if (!revision) return `${narrative.markdown}\n${instruction}`;
  const commented = commentedLine(site, revision)?.trim() ?? revision.at?.excerpt;
  return paragraphs(revision.instruction, commented, !commented && narrative.markdown);
}

/** A new page has no neighbouring text to take its voice from, so it gets a neighbouring page. */
function siblingText({ site }: Run, path: string | undefined, room: number): string | undefined {
  const sibling = path === undefined ? undefined : site.pages.get(path);
  return (
    sibling &&
    tag("page_to_match_in_style", clip(sibling.text, SIBLING_LENGTH * room), { path: sibling.path })
  );
}
