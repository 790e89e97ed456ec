import { repoNamed } from "../../github/github.ts";
import type { Queue } from "../../queue/queue.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Track } from "../../store/records.ts";
import type { Tracking } from "../services.ts";
import { schedule, Task, workLane, type TaskOf } from "../task.ts";
import { isWatched } from "../watch/skip.ts";

/** Has a track looked at again. `occasion` tells this request from the others. */
export function scheduleFollow(
  { installation, repository, pull, isRolling }: Track,
  occasion: string,
  queue: Pick<Queue, "add">,
): Promise<void> {
  const task = { kind: "follow", repo: repoNamed(repository), pull, isRolling } as const;
  const id = `follow:${occasion}:${repository}:${pull}${isRolling ? ":rolling" : ""}`;
  return schedule({ queue, installation }, id, task);
}

/** The check on the source pull request judges the pages as its docs PR leaves them. */
export async function scheduleRecheck(track: Track, settings: Settings, tracking: Tracking): Promise<void> {
  if (track.isRolling || !isWatched(settings)) return;
  const task = { kind: "check", repo: repoNamed(track.repository), pull: track.pull } as const;
  await schedule(tracking, `check:${tracking.job.id}:${track.branch}`, task);
}

/** Whether a run with this cause has yet to be made for a track. */
export async function isScheduled(
  cause: TaskOf<"run">["cause"],
  track: Track,
  { queue }: Tracking,
): Promise<boolean> {
  const tasks = (await queue.unfinished(laneOfTrack(track))).map(({ task }) => Task.parse(task));
  return tasks.some(
    (task) => task.kind === "run" && task.cause === cause && task.branches?.includes(track.branch),
  );
}

export function laneOfTrack({ repository, pull, isRolling }: Track): string {
  return workLane(repository, pull, isRolling);
}
