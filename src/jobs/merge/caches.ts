import { isDeepStrictEqual } from "node:util";
import { Failure } from "../../failure.ts";
import { GitHubFailure } from "../../github/github.ts";
import { parseCache, type SummaryCache } from "../../site/summaries/cache.ts";
import { withSummaries } from "../../site/summaries/write.ts";
import { stateOf, type FileState, type FileStates } from "./file-state.ts";

/** Entry by entry, which cannot conflict: an entry that no longer fits its page is simply not used. */
export async function mergeCaches(
  path: string,
  ...sides: [base: FileStates, ours: FileStates, theirs: FileStates]
): Promise<FileState | undefined> {
  const theirFile = sides[2].get(path);
  const read = async (side: FileStates): Promise<SummaryCache> => {
    const text = await side.get(path)?.read();
    return text === undefined ? { path, summaries: new Map() } : parseCache(text, path);
  };
  try {
    const [base, ours, theirs] = await Promise.all([read(sides[0]), read(sides[1]), read(sides[2])]);
    const news = [...ours.summaries].filter(
      ([page, summary]) => !isDeepStrictEqual(summary, base.summaries.get(page)),
    );
    if (!theirFile || theirs.text === undefined || news.length === 0) return theirFile;
    return stateOf(withSummaries(theirs, new Map(news)).text, theirFile.kind);
  } catch (error) {
    if (error instanceof GitHubFailure || !(error instanceof Failure)) throw error;
    return theirFile;
  }
}
