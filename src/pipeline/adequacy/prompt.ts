import type { RankedPage } from "../../ranking/rank.ts";
import { paragraphs } from "../../text/compose.ts";
import { pagesLeftAlone } from "../corrections.ts";
import { editsOf, editText, type Drafts } from "../draft.ts";
import { outlineText } from "../outline.ts";
import { tag, untrusted } from "../prompt-text.ts";
import { allowsNewPages, type Run } from "../run.ts";

const TASK = `The writers have finished. Decide, for each change, whether a reader of the docs would now find it and be able to use it. Judge coverage only: wording and accuracy are reviewed later.

Answer with one JSON object and nothing else:
{"gaps": [{"path": "…", "changes": [1], "instruction": "what to add there"}], "leftOut": [{"change": 2, "reason": "one sentence"}]}

A change that an edit covers, or that a page already describes, goes in neither list: two empty lists are the usual answer. A gap sends a writer to a page, so name one only when a change has no home yet or lacks something that a reader needs. A change that does not belong on this site, or is too slight for docs of this depth, goes in "leftOut".`;

const NEW_PAGES = `Prefer a section on an existing page. Only for a subject that no page could hold, name a new .md path beside related pages, add "newPage": {"title": "…", "after": "path of the page it follows in the navigation"} to the gap, and say in the instruction why no existing page will do.`;

const NO_NEW_PAGES = "New pages are not allowed: name only pages that exist.";

const DIFFS_BUDGET = 40_000;
const OUTLINE_BUDGET = 3000;

export function adequacyPrompt(
  run: Run,
  ranked: readonly RankedPage[],
  drafts: Drafts,
  room: number,
): string {
  const edits = editsOf(drafts);
  const unedited = pagesLeftAlone(run, drafts).map(
    ({ path, reason, detail }) => `${path} (${reason}): ${detail}`,
  );
  return paragraphs(
    outlineText(run.site, ranked, OUTLINE_BUDGET * room),
    ...edits.map((edit) => editText(edit, 2, (DIFFS_BUDGET * room) / edits.length)),
    edits.length === 0 && "No page has been edited.",
    unedited.length > 0 && untrusted("pages_left_alone", unedited.join("\n")),
    tag("task", paragraphs(TASK, allowsNewPages(run) ? NEW_PAGES : NO_NEW_PAGES), { name: "adequacy" }),
  );
}
