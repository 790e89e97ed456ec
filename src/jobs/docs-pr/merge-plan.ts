import { isDeepStrictEqual } from "node:util";
import { Failure } from "../../failure.ts";
import { GitHubFailure, type Commit, type Comparison, type Repository } from "../../github/github.ts";
import { parseCache, type SummaryCache } from "../../site/summaries/cache.ts";
import { withSummaries } from "../../site/summaries/write.ts";
import { isUntouched } from "./trailers.ts";
import { isSame, mergeVersions, versionOf, versionsAt, type Version, type Versions } from "./versions.ts";
import type { Target } from "./work-branch.ts";

/** A work branch that exists, beside its target. */
export interface Divergence {
  readonly target: Target;
  readonly head: string;
  readonly history: Comparison;
}

/** How a work branch can take in its target. */
export interface MergePlan {
  /** False when git would do the same by itself. */
  readonly isNeeded: boolean;
  /** The files that then differ from the target's. */
  readonly files: Versions;
  /** Where docNerd's edits are taken back, for a run to make again. */
  readonly undone: readonly string[];
  /** Where a person's work would be lost. With any, the plan must not be carried out. */
  readonly blocked: readonly string[];
}

/** Keeps all that merges cleanly. Elsewhere, and on the `unwanted` pages, only people's own commits stay. */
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

  const merged = new Map<string, Version | undefined | "conflict">();
  for (const path of paths)
    merged.set(path, await mergeVersions(base.get(path), ours.get(path), theirs.get(path)));
  const clashes = paths.filter((path) => merged.get(path) === "conflict");
  if (clashes.includes(cachePath)) merged.set(cachePath, await mergeCaches(cachePath, base, ours, theirs));

  const others = paths.filter((path) => path !== cachePath);
  const spoiled = others.filter((path) => clashes.includes(path) || unwanted.includes(path));
  // A new page and its line in the navigation come and go together.
  const isStructural = (path: string): boolean =>
    !base.has(path) || !path.endsWith(".md") || path.endsWith("SUMMARY.md");
  const doubtful = others.filter(
    (path) => spoiled.includes(path) || (spoiled.some(isStructural) && isStructural(path)),
  );
  const undone: string[] = [];
  for (const path of doubtful) {
    const [was, now] = [merged.get(path), await replay(docs, commits, path, theirs.get(path))];
    if (was === "conflict" || now === "conflict" || !isSame(was, now)) undone.push(path);
    merged.set(path, now);
  }

  const files = new Map<string, Version | undefined>();
  for (const [path, version] of merged)
    if (version !== "conflict" && !isSame(version, theirs.get(path))) files.set(path, version);
  const blocked = paths.filter((path) => merged.get(path) === "conflict");
  return { isNeeded: clashes.length + undone.length > 0, files, undone, blocked };
}

/** Applies to one file, as a cherry-pick would, each commit that is not docNerd's. */
async function replay(
  docs: Repository,
  commits: readonly Commit[],
  path: string,
  onto: Version | undefined,
): Promise<Version | undefined | "conflict"> {
  const at = async (commit: string | undefined): Promise<Version | undefined> =>
    commit === undefined ? undefined : (await versionsAt(docs, commit, [path])).get(path);
  let version = onto;
  for (const { id, parents } of commits.filter((commit) => !isUntouched(commit))) {
    const next = await mergeVersions(await at(parents[0]), await at(id), version);
    if (next === "conflict") return next;
    version = next;
  }
  return version;
}

/** Entry by entry, which cannot conflict: an entry that no longer fits its page is simply not used. */
async function mergeCaches(
  path: string,
  ...sides: [base: Versions, ours: Versions, theirs: Versions]
): Promise<Version | undefined> {
  const theirVersion = sides[2].get(path);
  const read = async (side: Versions): Promise<SummaryCache> => {
    const text = await side.get(path)?.read();
    return text === undefined ? { path, summaries: new Map() } : parseCache(text, path);
  };
  try {
    const [base, ours, theirs] = await Promise.all([read(sides[0]), read(sides[1]), read(sides[2])]);
    const news = [...ours.summaries].filter(
      ([page, summary]) => !isDeepStrictEqual(summary, base.summaries.get(page)),
    );
    if (!theirVersion || theirs.text === undefined || news.length === 0) return theirVersion;
    return versionOf(withSummaries(theirs, new Map(news)).text, theirVersion.kind);
  } catch (error) {
    if (error instanceof GitHubFailure || !(error instanceof Failure)) throw error;
    return theirVersion;
  }
}
