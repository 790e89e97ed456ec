import { Failure } from "../../failure.ts";
import type { Repository } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";
import { blockedText } from "../report/notes.ts";
import type { DocRequest } from "../run/request.ts";
import { planMerge, type Divergence, type MergePlan } from "./merge-plan.ts";
import { trailers } from "./trailers.ts";
import type { WorkBranch } from "./work-branch.ts";

/**
 * Gives a run that adds to earlier edits the pages that it should start from. The branch does not move
 * yet, so that if the run fails, no edit has been taken back.
 */
export async function withTargetMerged(
  work: WorkBranch,
  { docs, settings, cause }: DocRequest,
  wrongPages: readonly string[],
): Promise<WorkBranch> {
  const { head, history, target } = work;
  const isRepair = cause === "conflict" || cause === "correction";
  // A rolling docs PR lives long, and each change should meet the site as it is now.
  const isBehind = cause === "merge" && history?.mergeBase !== target.head;
  if (!work.isCumulative || !history || head !== work.start || !(isRepair || isBehind)) return work;

  const divergence = { target, head, history };
  const plan = await planMerge(
    docs,
    divergence,
    cachePathOf(settings),
    cause === "correction" ? wrongPages : [],
  );
  if (!plan || (isRepair ? !plan.isNeeded : plan.undone.length > 0)) return work;
  if (plan.blocked.length > 0) throw new Failure(blockedText(plan.blocked));
  const merge = await commitMerge(docs, divergence, plan, work.claim);
  return { ...work, merge, start: merge, parents: [merge], tree: undefined };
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
    writes: [...files].flatMap(([path, version]) =>
      version?.text === undefined ? [] : { path, text: version.text },
    ),
    stored: new Map([...files].filter(([, version]) => version?.text === undefined)),
    parents: hasTarget ? [head] : [head, target.head],
    message: (tree) => `${subject}\n\n${trailers(claim, tree)}`,
  });
  return id;
}

export function cachePathOf(settings: Settings): string {
  return settings.doc_generation.phased.docnerd_cache.path;
}
