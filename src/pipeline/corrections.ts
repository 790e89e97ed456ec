import { skippedPagesOf, type Drafts } from "./draft.ts";
import type { SkippedPage } from "./proposal.ts";
import type { Material } from "./run.ts";
import type { Assignment } from "./write/assignment.ts";

export const WRONG_PAGE: Omit<SkippedPage, "path"> = {
  reason: "not-editable",
  detail: "A maintainer said that it is the wrong page for this change.",
};

const MISSED =
  "A maintainer said that this page was missed. Find what the change means for it, and write that. If the source lines bear out no edit, say why.";

/** The pages that a maintainer said were missed, and that may be edited. A page called wrong too is not one. */
export function missedPages({ site, steering }: Material): string[] {
  return [...new Set(steering.missedPages)].filter((path) => {
    const page = site.pages.get(path);
    return page && !page.locked && !steering.wrongPages.includes(path);
  });
}

export function missedAssignments(material: Material): Assignment[] {
  return missedPages(material).map((path) => ({ path, changes: [], instruction: MISSED }));
}

/** The drafts that were skipped, and the pages that a maintainer named and no writer may open. */
export function pagesLeftAlone(material: Material, drafts: Drafts): SkippedPage[] {
  const { site, steering } = material;
  const openable = missedPages(material);
  const closed = steering.missedPages
    .filter((path) => !openable.includes(path) && !drafts.get(path)?.opened)
    .map((path): SkippedPage => {
      const lock = site.pages.get(path)?.locked;
      const obstacle = lock ? `the page is marked as ${lock}` : "I found no such page to edit";
      return {
        path,
        reason: "not-editable",
        detail: `A maintainer said that it was missed, but ${obstacle}.`,
      };
    });
  const wrong = steering.wrongPages.map((path) => ({ path, ...WRONG_PAGE }));
  const pages = [...skippedPagesOf(drafts), ...closed, ...wrong];
  // A page is listed once, with the last of its reasons.
  return [...new Map(pages.map((page) => [page.path, page])).values()];
}
