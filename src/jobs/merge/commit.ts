import { Failure } from "../../failure.ts";
import type { Repository } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";
import { trailers } from "../docs-pr/trailers.ts";
import type { WorkBranch } from "../docs-pr/work-branch.ts";
import { allOf } from "../report/layout.ts";
import type { DocRequest } from "../run/request.ts";
import { planMerge, type Divergence, type MergePlan } from "./plan.ts";

/**
 * Gives a run that adds to earlier edits the pages that it should start from. The branch does not move
 * yet, so that if the run fails, no edit has been taken back.
 */
export async function withTargetMerged(
  work: WorkBranch,
  { docs, settings, cause, isRolling }: DocRequest,
  wrongPages: readonly string[],
): Promise<WorkBranch> {
  const { head, history, target } = work;
  if (!work.isCumulative || !history || head !== work.start || cause === "revise") return work;
  const unwanted = cause === "correction" ? wrongPages : [];
  if (history.mergeBase === target.head && unwanted.length === 0) return work;

  const divergence = { target, head, history };
  const plan = await planMerge(docs, divergence, cachePathOf(settings), unwanted);
  if (!plan) return work;
  if (plan.blocked.length > 0 && (cause === "conflict" || cause === "correction"))
    throw new Failure(
      `I cannot take back my edits to ${allOf(plan.blocked)} without losing a person's commit, so I changed nothing. Settle it by hand on the docs PR, and I will carry on from there.`,
    );
  // Each change should meet a rolling docs PR's site as it is now, but cannot redo another's edits.
  const isWanted = isRolling && cause === "merge" ? plan.undone.length === 0 : plan.isNeeded;
  if (!isWanted || plan.blocked.length > 0) return work;
  const merge = await commitMerge(docs, divergence, plan, work.claim);
  return { ...work, merge, undone: plan.undone, start: merge, parents: [merge], tree: undefined };
}

/** Returns the commit's id. No branch points at it yet. */
export async function commitMerge(
  docs: Repository,
  { target, head, history }: Divergence,
  { files }: MergePlan,
  claim: string,
): Promise<string> {
  const hasTarget = history.mergeBase === target.head;
  const subject = hasTarget ? "Take back my edits to the wrong pages" : `Merge ${target.branch}`;
  const { id } = await docs.branches.commit({
    filesFrom: target.head,
    writes: [...files].flatMap(([path, state]) =>
      state?.text === undefined ? [] : { path, text: state.text },
    ),
    // Written files too, which take their modes from here.
    stored: files,
    parents: hasTarget ? [head] : [head, target.head],
    message: (tree) => `${subject}\n\n${trailers(claim, tree)}`,
  });
  return id;
}

export function cachePathOf(settings: Settings): string {
  return settings.doc_generation.phased.docnerd_cache.path;
}
