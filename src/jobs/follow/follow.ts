import { Failure } from "../../failure.ts";
import { repoKey, repoNamed, type PullRequest, type Repository } from "../../github/github.ts";
import { SettingsFailure } from "../../settings/load.ts";
import { DEFAULT_SETTINGS, type Settings } from "../../settings/schema.ts";
import type { Track } from "../../store/records.ts";
import { readSettings } from "../configuration.ts";
import { catchUp } from "../docs-pr/ending.ts";
import { notesOn, type Notes } from "../docs-pr/notes.ts";
import { NOTES } from "../report/notes.ts";
import { rethrowIfRetried, type AppServices } from "../services.ts";
import type { TaskOf } from "../task.ts";
import type { Followed } from "./followed.ts";
import { scheduleOnMerge } from "./on-merge.ts";
import { scheduleRecheck } from "./schedule.ts";
import { followSource, reopenWithSource } from "./source.ts";
import { followTarget } from "./target.ts";
import { noteUpdate, scheduleUpdate } from "./update.ts";

/**
 * Brings a pull request's docs PRs into line with how things stand on GitHub. It calls no model: where one
 * is needed it schedules a run, under an id that makes a second look at the same state add nothing.
 */
export async function follow(task: TaskOf<"follow">, services: AppServices): Promise<"followed" | "ignored"> {
  const { tracking } = services;
  const known = await tracking.records.tracks.ofSource(repoKey(task.repo), task.pull);
  const tracks = known.filter(
    ({ docsPull, isRolling, state }) =>
      docsPull && isRolling === (task.isRolling ?? false) && state !== "merged",
  );
  const source = tracks.length > 0 || task.hasMerged ? await services.github.open(task.repo) : undefined;
  if (!source) return "ignored";
  const settings = await settingsOf(source, services);
  if (tracks.length === 0 && settings.watch.on_merge === "off") return "ignored";
  const pull = await source.pulls.get(task.pull);

  const outdated: Followed[] = [];
  for (const track of tracks) {
    const followed = await followTrack(track, pull, settings, services);
    if (followed) outdated.push(followed);
  }
  await scheduleUpdate(outdated, tracking);
  for (const followed of outdated)
    await notingTrouble(followed.notes, services, () => noteUpdate(followed, tracking));
  if (task.hasMerged) await scheduleOnMerge(task.repo, pull, known, settings, tracking);
  return "followed";
}

/** A docs PR must still close or become ready while the settings are broken. A run would report them. */
async function settingsOf(source: Repository, services: AppServices): Promise<Settings> {
  try {
    return (await readSettings(source, services)).settings;
  } catch (error) {
    if (error instanceof SettingsFailure) return DEFAULT_SETTINGS;
    throw error;
  }
}

/** Returns the docs PR if it needs a run before it can be marked ready. */
async function followTrack(
  stored: Track,
  pull: PullRequest,
  settings: Settings,
  services: AppServices,
): Promise<Followed | undefined> {
  const { tracking } = services;
  const docs = await services.github.open(repoNamed(stored.docs));
  if (!docs || !stored.docsPull) return undefined;
  const { number } = stored.docsPull;
  const notes = notesOn(docs, number);

  return notingTrouble(notes, services, async () => {
    const docsPull = await docs.pulls.get(number);
    const found = {
      track: await catchUp(stored, docsPull, docs, services),
      docs,
      docsPull,
      notes,
      pull,
      settings,
    };
    const followed = await reopenWithSource(found, services);
    if (followed.track.state !== stored.state && pull.state === "open")
      await scheduleRecheck(stored, settings, tracking);
    if (followed.track.state !== "open") return undefined;

    const state = await followSource(followed, tracking);
    if (state === "open") await followTarget(followed, tracking);
    return state === "outdated" ? followed : undefined;
  });
}

/** One docs PR's trouble is told there, and stops no other. */
async function notingTrouble<Result>(
  notes: Notes,
  services: AppServices,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  try {
    const result = await work();
    await notes.set("trouble");
    return result;
  } catch (error) {
    rethrowIfRetried(error, services);
    services.log.error({ err: error }, "A docs PR could not be followed");
    if (!(error instanceof Failure)) return undefined;
    await notes.set("trouble", NOTES.trouble(error.message)).catch((cause: unknown) => {
      rethrowIfRetried(cause, services);
    });
    return undefined;
  }
}
