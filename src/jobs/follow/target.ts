import { repoNamed } from "../../github/github.ts";
import { planMerge, type MergePlan } from "../docs-pr/merge-plan.ts";
import { cachePathOf, commitMerge } from "../docs-pr/merge.ts";
import { claimFor } from "../docs-pr/work-branch.ts";
import { message } from "../report/markdown.ts";
import { blockedText } from "../report/notes.ts";
import type { Tracking } from "../services.ts";
import { schedule } from "../task.ts";
import type { Followed } from "./followed.ts";

const NOTE = "conflict";

/** Clears a conflict with the target branch. One that git can merge by itself is left alone. */
export async function followTarget(followed: Followed, tracking: Tracking): Promise<void> {
  const { track, docs, docsPull, settings } = followed;
  const { branch } = track;
  // Whoever points the docs PR at another branch has taken it over.
  const targetHead = docsPull.base.branch === branch ? await docs.branches.head(branch) : undefined;
  // The pull request's own idea of its head can lag behind a push.
  const head = await docs.branches.head(docsPull.head.branch);
  if (targetHead === undefined || head === undefined) return;

  const history = await docs.branches.compare(targetHead, head);
  const divergence = { target: { branch, head: targetHead }, head, history };
  const plan =
    history.mergeBase === targetHead ? undefined : await planMerge(docs, divergence, cachePathOf(settings));
  if (plan && plan.blocked.length > 0) {
    await docs.comments.post(
      docsPull.number,
      NOTE,
      message(`This conflicts with \`${branch}\`. ${blockedText(plan.blocked)}`),
    );
    return;
  }
  await docs.comments.remove(docsPull.number, NOTE);
  if (!plan?.isNeeded) return;
  if (plan.undone.length > 0) return scheduleRedo(followed, plan, head, tracking);
  // If someone has pushed meanwhile, their push brings us back here.
  await docs.branches.advance(
    docsPull.head.branch,
    head,
    await commitMerge(docs, divergence, plan, claimFor(track)),
  );
}

/** The id holds the work branch's head, so a redo that fails is not paid for again at every push to the target. */
async function scheduleRedo(
  { track }: Followed,
  { undone }: MergePlan,
  head: string,
  tracking: Tracking,
): Promise<void> {
  const { repository, branch, isRolling, covers } = track;
  const affected = covers.filter(({ pages }) => pages.some((page) => undone.includes(page)));
  for (const { pull } of affected.length > 0 ? affected : covers.slice(-1)) {
    const task = { kind: "run", cause: "conflict", repo: repoNamed(repository), pull, isRolling } as const;
    await schedule(tracking, `run:${repository}:${pull}:conflict:${head}`, { ...task, branches: [branch] });
  }
}
