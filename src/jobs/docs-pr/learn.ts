import { repoNamed } from "../../github/github.ts";
import type { Lesson } from "../../ranking/lesson.ts";
import type { Track } from "../../store/records.ts";
import type { AppServices } from "../services.ts";

/** Only someone with write access can merge, so what a merged docs PR holds is their word. */
export async function learnFromMerge(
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
