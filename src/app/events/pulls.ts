import { repoNamed } from "../../github/github.ts";
import { laneOfTrack, scheduleFollow } from "../../jobs/follow/schedule.ts";
import { schedule } from "../../jobs/task.ts";
import type { Track } from "../../store/records.ts";
import type { Intake } from "../intake.ts";
import { keyOf } from "./repository.ts";

export function receivePulls({ on, queue, store }: Intake): void {
  const { tracks } = store.records;

  /** A track with no docs PR matters only while a run may open one. Each change that needed no docs leaves one. */
  async function followIfLive(track: Track, delivery: string): Promise<void> {
    if (track.docsPull || (await queue.unfinished(laneOfTrack(track))).length > 0)
      await scheduleFollow(track, delivery, queue);
  }

  on(
    ["pull_request.synchronize", "pull_request.closed", "pull_request.reopened"],
    async ({ id, payload }) => {
      const { installation, repository, pull_request } = payload;
      const asDocs = await tracks.ofDocsPull(keyOf(repository), pull_request.number);
      if (asDocs) return scheduleFollow(asDocs, id, queue);
      if (!installation) return;
      await schedule({ queue, installation: installation.id }, `follow:${id}`, {
        kind: "follow",
        repo: repoNamed(repository.full_name),
        pull: pull_request.number,
        hasMerged: pull_request.merged === true,
      });
    },
  );

  on(["push"], async ({ id, payload: { repository, ref } }) => {
    const [, branch] = /^refs\/heads\/(.+)$/.exec(ref) ?? [];
    if (branch === undefined) return;
    const affected = await tracks.onto(keyOf(repository), branch);
    await Promise.all(affected.map((track) => followIfLive(track, id)));
  });
}
