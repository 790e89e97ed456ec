import type { Commit, Repository } from "../../github/github.ts";
import { isPersonal, isUntouched } from "./trailers.ts";
import { mergeVersions, versionsAt, type Merged, type Version } from "./versions.ts";

/**
 * Applies people's commits to one file, as a cherry-pick would. A revision that does not apply is
 * passed over, since the writer is given its instruction again.
 */
export async function replay(
  docs: Repository,
  commits: readonly Commit[],
  path: string,
  onto: Version | undefined,
): Promise<Merged> {
  let version = onto;
  for (const commit of commits.filter(isPersonal)) {
    const before = await versionBefore(docs, commit, path);
    const next =
      before === "conflict"
        ? before
        : await mergeVersions(before, await versionAt(docs, commit.id, path), version);
    if (next !== "conflict") version = next;
    else if (!isUntouched(commit)) return next;
  }
  return version;
}

/** In a merge, the person's own work is only what differs from the merge that git would have made. */
async function versionBefore(
  docs: Repository,
  { parents: [first, second] }: Commit,
  path: string,
): Promise<Merged> {
  if (first === undefined) return undefined;
  if (second === undefined) return versionAt(docs, first, path);
  const { mergeBase } = await docs.branches.compare(second, first);
  const [base, ours, theirs] = await Promise.all(
    [mergeBase, first, second].map((id) => versionAt(docs, id, path)),
  );
  return mergeVersions(base, ours, theirs);
}

async function versionAt(docs: Repository, commit: string, path: string): Promise<Version | undefined> {
  return (await versionsAt(docs, commit, [path])).get(path);
}
