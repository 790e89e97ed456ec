import type { Commit, Repository } from "../../github/github.ts";
import { isPersonal, isUntouched } from "../docs-pr/trailers.ts";
import { mergeFile, statesAt, type Merged, type FileState } from "./file-state.ts";

/**
 * Applies people's commits to one file, as a cherry-pick would. A revision that does not apply is
 * passed over, since the writer is given its instruction again.
 */
export async function cherryPick(
  docs: Repository,
  commits: readonly Commit[],
  path: string,
  onto: FileState | undefined,
): Promise<Merged> {
  let state = onto;
  for (const commit of commits.filter(isPersonal)) {
    const before = await stateBefore(docs, commit, path);
    const next =
      before === "conflict" ? before : await mergeFile(before, await stateAt(docs, commit.id, path), state);
    if (next !== "conflict") state = next;
    else if (!isUntouched(commit)) return next;
  }
  return state;
}

/** In a merge, the person's own work is only what differs from the merge that git would have made. */
async function stateBefore(
  docs: Repository,
  { parents: [first, second] }: Commit,
  path: string,
): Promise<Merged> {
  if (first === undefined) return undefined;
  if (second === undefined) return stateAt(docs, first, path);
  const { mergeBase } = await docs.branches.compare(second, first);
  const [base, ours, theirs] = await Promise.all(
    [mergeBase, first, second].map((id) => stateAt(docs, id, path)),
  );
  return mergeFile(base, ours, theirs);
}

async function stateAt(docs: Repository, commit: string, path: string): Promise<FileState | undefined> {
  return (await statesAt(docs, commit, [path])).get(path);
}
