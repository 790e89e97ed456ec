import type { Comparison, Repository } from "../../github/github.ts";
import { mergeCaches } from "./merge-caches.ts";
import { replay } from "./replay.ts";
import { isUntouched } from "./trailers.ts";
import { isSame, mergeVersions, versionsAt, type Merged, type Version, type Versions } from "./versions.ts";
import type { Target } from "./work-branch.ts";

/** A work branch that exists, beside its target. */
export interface Divergence {
  readonly target: Target;
  readonly head: string;
  readonly history: Comparison;
}

/** How a work branch can take in its target. */
export interface MergePlan {
  /** False when git is sure to do the same by itself. */
  readonly isNeeded: boolean;
  /** The files that then differ from the target's. */
  readonly files: Versions;
  /** Where docNerd's edits are taken back, for a run to make again. */
  readonly undone: readonly string[];
  /** Where a person's work would be lost. With any, the plan must not be carried out. */
  readonly blocked: readonly string[];
}

/** Keeps all that merges cleanly. Elsewhere, and on the `unwanted` pages, only people's work stays. */
export async function planMerge(
  docs: Repository,
  { target, head, history }: Divergence,
  cachePath: string,
  unwanted: readonly string[] = [],
): Promise<MergePlan | undefined> {
  const { paths, mergeBase, commits } = history;
  if (!paths) return undefined;
  const at = (commit: string): Promise<Versions> => versionsAt(docs, commit, paths);
  const [base, ours, theirs] = await Promise.all([at(mergeBase), at(head), at(target.head)]);

  const merged = new Map<string, Merged>();
  for (const path of paths)
    merged.set(path, await mergeVersions(base.get(path), ours.get(path), theirs.get(path)));
  const mayConflict = [...merged.values()].some((version) => version === "conflict" || version?.isClose);
  if (merged.get(cachePath) === "conflict")
    merged.set(cachePath, await mergeCaches(cachePath, base, ours, theirs));

  const others = paths.filter((path) => path !== cachePath);
  const spoiled = others.filter((path) => merged.get(path) === "conflict" || unwanted.includes(path));
  // A new page and its line in the navigation come and go together, even where a revision added them.
  const isStructural = (path: string): boolean =>
    !base.has(path) || !path.endsWith(".md") || path.endsWith("SUMMARY.md");
  const doubtful = others.filter(
    (path) => spoiled.includes(path) || (spoiled.some(isStructural) && isStructural(path)),
  );
  const byHand = commits.filter((commit) => !isUntouched(commit));
  const undone: string[] = [];
  for (const path of doubtful) {
    const kept = isStructural(path) || unwanted.includes(path) ? byHand : commits;
    const [was, now] = [merged.get(path), await replay(docs, kept, path, theirs.get(path))];
    if (was === "conflict" || now === "conflict" || !isSame(was, now)) undone.push(path);
    merged.set(path, now);
  }

  const files = new Map<string, Version | undefined>();
  for (const [path, version] of merged)
    if (version !== "conflict" && !isSame(version, theirs.get(path))) files.set(path, version);
  const blocked = paths.filter((path) => merged.get(path) === "conflict");
  return { isNeeded: mayConflict || undone.length > 0, files, undone, blocked };
}
