import type { RankedPage } from "../ranking/rank.ts";
import type { Written } from "./assemble.ts";
import type { CapReached } from "./budget.ts";
import { missedPages } from "./corrections.ts";
import { blankDraft, type Drafts } from "./draft.ts";
import { allLeftOut } from "./fates.ts";
import { unreviewed } from "./review/review.ts";
import type { Run } from "./run.ts";

/** Keeps the fixes that code made. The likeliest page and the missed ones stand for the work that was not done. */
export function stopAtCap(run: Run, ranked: readonly RankedPage[], fixed: Drafts, cap: CapReached): Written {
  const drafts = new Map(fixed);
  for (const path of [...missedPages(run), ...ranked.slice(0, 1).map((page) => page.path)]) {
    if (fixed.get(path)?.opened) continue;
    const skipped = { reason: "over-limit", detail: cap.message } as const;
    drafts.set(path, { ...blankDraft(path), ...fixed.get(path), skipped });
  }
  const leftOut = allLeftOut(run.narrative, "The run reached its cap before a writer saw any page.");
  return { reviewed: unreviewed(drafts), leftOut };
}
