import { repoNamed, type PullRequestSummary, type Repository } from "../../github/github.ts";
import type { Ending, Track } from "../../store/records.ts";
import type { AppServices, Tracking } from "../services.ts";
import { learnFromMerge } from "./learn.ts";
import { notesOn, type Notes } from "./notes.ts";
import { isPersonal } from "./trailers.ts";

/** Brings a track into line with its docs PR, which may have been merged, closed or reopened. */
export async function catchUp(
  track: Track,
  docsPull: PullRequestSummary,
  docs: Repository,
  services: AppServices,
): Promise<Track> {
  if (docsPull.state === (track.state === "withdrawn" ? "closed" : track.state)) return track;
  const notes = notesOn(docs, docsPull.number);
  const isWithdrawn = docsPull.state === "closed" && (await notes.has("withdrawn"));
  const state = isWithdrawn ? "withdrawn" : docsPull.state;

  if (state === "open") await notes.set("withdrawn");
  else await clear(notes);
  if (state === "merged") await learnFromMerge(track, await docs.pulls.paths(docsPull.number), services);
  // Whoever reopens it while its source is closed wants it open all the same.
  const awaitsSource = track.awaitsSource && !(state === "open" && (await isSourceClosed(track, services)));

  const { tracks } = services.tracking.records;
  const next: Track = { ...track, state, awaitsSource };
  await tracks.setEnding(track, await endingOf(docsPull, docs));
  await tracks.put(next);
  return next;
}

/** Closes a docs PR of ours, and says why. The track's `awaitsSource` says whether it reopens with its source. */
export async function withdraw(
  track: Track,
  { number }: PullRequestSummary,
  why: string,
  docs: Repository,
  { records: { tracks }, audit }: Tracking,
): Promise<void> {
  await audit({ event: "decided", action: "close", detail: { branch: track.branch, why: [why] } });
  const notes = notesOn(docs, number);
  // After an interruption, these two tell `catchUp` that no person closed it, and whether it may reopen.
  await tracks.put(track);
  await notes.set("withdrawn", why);
  await docs.pulls.setState(number, "closed");
  await clear(notes);
  await tracks.setEnding(track, "closed");
  await tracks.put({ ...track, state: "withdrawn" });
}

/** Takes down what holds only for an open docs PR. */
async function clear(notes: Notes): Promise<void> {
  for (const topic of ["source", "update", "conflict"] as const) await notes.set(topic);
}

async function isSourceClosed({ repository, pull }: Track, { github }: AppServices): Promise<boolean> {
  const source = await github.open(repoNamed(repository));
  return (await source?.pulls.get(pull))?.state === "closed";
}

async function endingOf(
  { state, base, head }: PullRequestSummary,
  docs: Repository,
): Promise<Ending | undefined> {
  if (state !== "merged") return state === "closed" ? "closed" : undefined;
  const { commits } = await docs.branches.compare(base.commit, head.commit);
  // GitHub's "Update branch" button makes a merge commit, and changes nothing that docNerd wrote.
  const isChanged = commits.some((commit) => commit.parents.length === 1 && isPersonal(commit));
  return isChanged ? "merged-changed" : "merged-untouched";
}
