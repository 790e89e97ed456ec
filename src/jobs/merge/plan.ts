import type { Comparison, Repository } from "../../github/github.ts";
import { isUntouched } from "../docs-pr/trailers.ts";
import type { Target } from "../docs-pr/work-branch.ts";
import { mergeCaches } from "./caches.ts";
import { cherryPick } from "./cherry-pick.ts";
import { isSame, mergeFile, statesAt, type Merged, type FileState, type FileStates } from "./file-state.ts";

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
  readonly files: FileStates;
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
  const at = (commit: string): Promise<FileStates> => statesAt(docs, commit, paths);
  const [base, ours, theirs] = await Promise.all([at(mergeBase), at(head), at(target.head)]);

  const merged = new Map<string, Merged>();
  for (const path of paths)
    merged.set(path, await mergeFile(base.get(path), ours.get(path), theirs.get(path)));
  const mayConflict = [...merged.values()].some((state) => state === "conflict" || state?.isClose);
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
    const [was, now] = [merged.get(path), await cherryPick(docs, kept, path, theirs.get(path))];
    if (was === "conflict" || now === "conflict" || !isSame(was, now)) undone.push(path);
    merged.set(path, now);
  }

  const blocked = paths.filter((path) => merged.get(path) === "conflict");
  return { isNeeded: mayConflict || undone.length > 0, files: differing(merged, theirs), undone, blocked };
}

function differing(merged: ReadonlyMap<string, Merged>, theirs: FileStates): FileStates {
  const files = new Map<string, FileState | undefined>();
  for (const [path, state] of merged)
    if (state !== "conflict" && !isSame(state, theirs.get(path))) files.set(path, state);
  return files;
}
