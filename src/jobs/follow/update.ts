import { repoNamed } from "../../github/github.ts";
import { NOTES } from "../report/notes.ts";
import type { Tracking } from "../services.ts";
import { schedule } from "../task.ts";
import type { Followed } from "./followed.ts";
import { isScheduled } from "./schedule.ts";

/** One job for all of a merged pull request's docs PRs, so that they share a narrative. Each gets one try. */
export async function scheduleUpdate(outdated: readonly Followed[], tracking: Tracking): Promise<void> {
  const untried: Followed[] = [];
  for (const followed of outdated) if (!(await followed.notes.has("update"))) untried.push(followed);
  if (!untried[0]) return;
  const { repository, pull } = untried[0].track;
  const numbers = untried.map(({ docsPull }) => docsPull.number).join();
  await schedule(tracking, `run:${repository}:${pull}:update:${numbers}`, {
    kind: "run",
    cause: "update",
    repo: repoNamed(repository),
    pull,
    branches: untried.map(({ track }) => track.branch),
  });
}

/** A docs PR that is still outdated once its job has gone was not updated, whatever stopped it. */
export async function noteUpdate(
  { track, docsPull, notes, pull }: Followed,
  tracking: Tracking,
): Promise<void> {
  const isComing = await isScheduled("update", track, tracking);
  await notes.set("update", isComing ? NOTES.updating(pull) : NOTES.notUpdated(pull, docsPull.isDraft));
}
