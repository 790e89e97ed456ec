import { repoKey, type PullRequest, type RepoName } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Track } from "../../store/records.ts";
import type { Tracking } from "../services.ts";
import { schedule } from "../task.ts";
import { reasonToSkip } from "../watch/skip.ts";

/** Asks for a merged pull request's docs, on the branches where it has had no docs PR. */
export async function scheduleOnMerge(
  repo: RepoName,
  pull: PullRequest,
  tracks: readonly Track[],
  settings: Settings,
  tracking: Tracking,
): Promise<void> {
  const { on_merge } = settings.watch;
  const isIntoDocsPull = pull.base.branch.startsWith(`${settings.branch_prefix}/`);
  if (on_merge === "off" || isIntoDocsPull || reasonToSkip(pull, settings) !== undefined) return;
  await schedule(tracking, `run:${repoKey(repo)}:${pull.number}:merge`, {
    kind: "run",
    cause: "merge",
    repo,
    pull: pull.number,
    except: tracks.flatMap(({ docsPull, branch }) => (docsPull ? branch : [])),
    asker: pull.mergedBy?.endsWith("[bot]") ? undefined : pull.mergedBy,
    isRolling: on_merge === "rolling",
  });
}
