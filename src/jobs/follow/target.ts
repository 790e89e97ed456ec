import { repoNamed, type Repository } from "../../github/github.ts";
import { withdraw } from "../docs-pr/ending.ts";
import { isUntouched } from "../docs-pr/trailers.ts";
import { claimFor } from "../docs-pr/work-branch.ts";
import { cachePathOf, commitMerge } from "../merge/commit.ts";
import { planMerge, type Divergence, type MergePlan } from "../merge/plan.ts";
import { NOTES } from "../report/notes.ts";
import type { Tracking } from "../services.ts";
import { schedule } from "../task.ts";
import { divergenceOf, type Followed } from "./followed.ts";
import { isScheduled } from "./schedule.ts";

/** Clears a conflict with the target branch. A target that git can merge by itself is left alone. */
export async function followTarget(followed: Followed, tracking: Tracking): Promise<void> {
  const { track, docs, docsPull, notes, settings } = followed;
  // Whoever points the docs PR at another branch has taken it over.
  const divergence = docsPull.base.branch === track.branch ? await divergenceOf(followed) : undefined;
  if (!divergence) return;
  const { head, history } = divergence;
  const cachePath = cachePathOf(settings);
  const plan = (await mayOverlap(docs, divergence))
    ? await planMerge(docs, divergence, cachePath)
    : undefined;

  if (plan && plan.blocked.length > 0)
    return notes.set("conflict", NOTES.blocked(track.branch, plan.blocked));
  if (plan && plan.undone.length > 0) return redo(followed, plan, head, tracking);
  await notes.set("conflict");

  const left = plan ? [...plan.files.keys()] : history.paths;
  if (left?.every((path) => path === cachePath) && history.commits.every(isUntouched))
    return withdraw({ ...track, awaitsSource: false }, docsPull, NOTES.emptied(track.branch), docs, tracking);
  if (!plan?.isNeeded) return;
  // If someone has pushed meanwhile, their push brings us back here.
  await docs.branches.advance(
    docsPull.head.branch,
    head,
    await commitMerge(docs, divergence, plan, claimFor(track)),
  );
}

/** Most pushes to the target touch none of a docs PR's files, and one request shows that. */
async function mayOverlap(docs: Repository, { target, history }: Divergence): Promise<boolean> {
  if (history.mergeBase === target.head) return false;
  const { paths } = await docs.branches.compare(history.mergeBase, target.head);
  return !paths || paths.some((path) => history.paths?.includes(path));
}

/** The id holds the work branch's head, so a redo that fails is not paid for again at every push to the target. */
async function redo(
  { track, notes, pull: source }: Followed,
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
  const hasFailed = !(await isScheduled("conflict", track, tracking));
  await notes.set(
    "conflict",
    hasFailed ? NOTES.notRedone(branch, isRolling ? undefined : source) : undefined,
  );
}
