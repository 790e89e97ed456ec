import { repoNamed } from "../../github/github.ts";
import type { Queue } from "../../queue/queue.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Track } from "../../store/records.ts";
import type { Tracking } from "../services.ts";
import { schedule } from "../task.ts";
import { isWatched } from "../watch/skip.ts";

/** Has a track looked at again. `occasion` tells this request from the others. */
export function scheduleFollow(
  { installation, repository, pull, isRolling }: Track,
  occasion: string,
  queue: Pick<Queue, "add">,
): Promise<void> {
  const task = { kind: "follow", repo: repoNamed(repository), pull, isRolling } as const;
  return schedule({ queue, installation }, `follow:${occasion}:${repository}:${pull}`, task);
}

/** The check on the source pull request judges the pages as its docs PR leaves them. */
export async function scheduleRecheck(track: Track, settings: Settings, tracking: Tracking): Promise<void> {
  if (track.isRolling || !isWatched(settings)) return;
  const task = { kind: "check", repo: repoNamed(track.repository), pull: track.pull } as const;
  await schedule(tracking, `check:${tracking.job.id}:${track.branch}`, task);
}
