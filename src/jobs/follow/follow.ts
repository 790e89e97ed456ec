import { Failure } from "../../failure.ts";
import { repoKey, repoNamed, type PullRequest } from "../../github/github.ts";
import { SettingsFailure } from "../../settings/load.ts";
import { DEFAULT_SETTINGS, type Settings } from "../../settings/schema.ts";
import type { Track } from "../../store/records.ts";
import { readSettings } from "../configuration.ts";
import { catchUp } from "../docs-pr/ending.ts";
import { message } from "../report/markdown.ts";
import { rethrowIfRetried, type AppServices } from "../services.ts";
import { schedule, type TaskOf } from "../task.ts";
import { reasonToSkip } from "../watch/skip.ts";
import { scheduleRecheck } from "./schedule.ts";
import { followSource } from "./source.ts";
import { followTarget } from "./target.ts";

/**
 * Brings a pull request's docs PRs into line with how things stand on GitHub. It calls no model: where one
 * is needed it schedules a run, under an id that makes a second look at the same state add nothing.
 */
export async function follow(task: TaskOf<"follow">, services: AppServices): Promise<"followed" | "ignored"> {
  const { records } = services.tracking;
  const opened = (await records.tracks.ofSource(repoKey(task.repo), task.pull)).filter(
    ({ docsPull }) => docsPull,
  );
  const tracks = opened.filter(
    ({ isRolling, state }) => isRolling === (task.isRolling ?? false) && state !== "merged",
  );
  const source = tracks.length > 0 || task.hasMerged ? await services.github.open(task.repo) : undefined;
  if (!source) return "ignored";

  // A docs PR must still close or become ready while the settings are broken. A run would report them.
  const { settings } = await readSettings(source, services).catch((error: unknown) => {
    if (error instanceof SettingsFailure) return { settings: DEFAULT_SETTINGS };
    throw error;
  });
  if (tracks.length === 0 && settings.watch.on_merge === "off") return "ignored";
  const pull = await source.pulls.get(task.pull);

  const outdated: string[] = [];
  for (const track of tracks)
    if ((await followTrack(track, pull, settings, services)) === "outdated") outdated.push(track.branch);
  const run = { kind: "run", repo: task.repo, pull: task.pull } as const;
  const name = `run:${repoKey(task.repo)}:${task.pull}`;
  // One job for all branches, so that they share a narrative.
  if (outdated.length > 0)
    await schedule(services.tracking, `${name}:update`, { ...run, cause: "update", branches: outdated });

  const { on_merge } = settings.watch;
  if (task.hasMerged && on_merge !== "off" && reasonToSkip(pull, settings) === undefined) {
    await schedule(services.tracking, `${name}:merge`, {
      ...run,
      cause: "merge",
      except: opened.map(({ branch }) => branch),
      asker: pull.mergedBy?.endsWith("[bot]") ? undefined : pull.mergedBy,
      isRolling: on_merge === "rolling",
    });
  }
  return "followed";
}

async function followTrack(
  stored: Track,
  pull: PullRequest,
  settings: Settings,
  services: AppServices,
): Promise<"outdated" | undefined> {
  const docs = await services.github.open(repoNamed(stored.docs));
  if (!docs || !stored.docsPull) return undefined;
  const { number } = stored.docsPull;
  try {
    const docsPull = await docs.pulls.get(number);
    const track = await catchUp(stored, docsPull, docs, services);
    if (track.state !== stored.state && pull.state === "open")
      await scheduleRecheck(track, settings, services.tracking);

    const followed = { track, docs, docsPull, pull, settings };
    const standing = await followSource(followed, services.tracking);
    if (standing === "open") await followTarget(followed, services.tracking);
    await docs.comments.remove(number, "trouble");
    return standing === "outdated" ? standing : undefined;
  } catch (error) {
    rethrowIfRetried(error, services);
    services.log.error({ err: error, branch: stored.branch }, "A docs PR could not be followed");
    if (error instanceof Failure) {
      const note = `I cannot keep this docs PR up to date. ${message(error.message)}`;
      await docs.comments.post(number, "trouble", note).catch((cause: unknown) => {
        rethrowIfRetried(cause, services);
      });
    }
    return undefined;
  }
}
