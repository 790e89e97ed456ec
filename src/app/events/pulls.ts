import { repoNamed } from "../../github/github.ts";
import { scheduleFollow } from "../../jobs/follow/schedule.ts";
import { schedule } from "../../jobs/task.ts";
import type { Intake } from "../intake.ts";

export function receivePulls({ on, queue, store }: Intake): void {
  const { tracks } = store.records;

  on(
    ["pull_request.synchronize", "pull_request.closed", "pull_request.reopened"],
    async ({ id, payload }) => {
      const { installation, repository, pull_request } = payload;
      const asDocs = await tracks.ofDocsPull(repository.full_name.toLowerCase(), pull_request.number);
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
    const affected = await tracks.onto(repository.full_name.toLowerCase(), branch);
    await Promise.all(affected.map((track) => scheduleFollow(track, id, queue)));
  });
}
