import type { LastCommitAt } from "../site/summaries/fresh.ts";
import { askGit } from "./git.ts";

/** Paths are relative to `folder`. Outside a repository, no path has a commit. */
export function lastCommitIn(folder: string): LastCommitAt {
  return async (path) => {
    const args = ["rev-list", "--max-count=1", "--format=%cI", "HEAD", "--", path];
    return (await askGit(folder, args))?.split("\n")[1];
  };
}
