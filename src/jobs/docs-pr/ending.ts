import { repoNamed, type PullRequestSummary, type Repository } from "../../github/github.ts";
import type { Lesson } from "../../ranking/lesson.ts";
import type { Ending, Track } from "../../store/records.ts";
import type { AppServices, Tracking } from "../services.ts";
import { isPersonal } from "./trailers.ts";

/** Brings a track into line with what people have done to its docs PR: merged, closed or reopened it. */
export async function catchUp(
  track: Track,
  docsPull: PullRequestSummary,
  docs: Repository,
  services: AppServices,
): Promise<Track> {
  const { tracks } = services.tracking.records;
  const { state } = docsPull;
  if (state === track.state || (state === "closed" && track.state === "withdrawn")) return track;

  if (state === "merged") await learn(track, await docs.pulls.paths(docsPull.number), services);
  await tracks.setEnding(track, await endingOf(docsPull, docs));
  // Whoever reopens what docNerd closed wants it open, whatever becomes of its source.
  const next = { ...track, state, awaitsSource: track.awaitsSource && track.state !== "withdrawn" };
  await tracks.put(next);
  return next;
}

/** Closes a docs PR of ours, and says why. */
export async function withdraw(
  track: Track,
  { number }: PullRequestSummary,
  why: string,
  docs: Repository,
  { records }: Tracking,
): Promise<void> {
  await docs.comments.post(number, "withdrawn", why);
  await docs.pulls.setState(number, "closed");
  await records.tracks.setEnding(track, "closed");
  await records.tracks.put({ ...track, state: "withdrawn" });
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

/** Only someone with write access can merge, so what a merged docs PR holds is their word. */
async function learn(
  track: Track,
  merged: readonly string[],
  { github, tracking }: AppServices,
): Promise<void> {
  const source = await github.open(repoNamed(track.repository));
  if (!source) return;
  const final = merged.filter((path) => path.endsWith(".md") && !/(^|\/)SUMMARY\.md$/.test(path));
  for (const { pull, pages } of track.covers) {
    const files = await source.pulls.paths(pull);
    // In a rolling docs PR, nothing says which change an added page belongs to.
    const added = track.covers.length === 1 ? final.filter((page) => !pages.includes(page)) : [];
    await tracking.records.lessons.add(track, [
      ...pages.map((page): Lesson => ({
        pull,
        page,
        files,
        kind: final.includes(page) ? "kept" : "dropped",
      })),
      ...added.map((page): Lesson => ({ pull, page, files, kind: "added" })),
    ]);
  }
}
