import type { Steering } from "../../pipeline/steering.ts";
import type { Track } from "../../store/records.ts";
import type { Services } from "../services.ts";
import type { DocRequest } from "./request.ts";

/** All that people have said which bears on this run. */
export async function steeringFor(
  { pullNumber, cause, guidance }: DocRequest,
  track: Track,
  { tracking }: Services,
): Promise<Steering> {
  const lessons = (await tracking?.records.lessons.of(track.repository)) ?? [];
  const pagesMarked = (wanted: "wrong" | "missed"): string[] =>
    lessons.flatMap(({ pull, kind, page }) => (pull === pullNumber && kind === wanted ? page : []));
  // A revision does only what it is asked, and what was asked of a rolling PR is nothing to a later change.
  const isAfresh = cause !== "revise" && (!track.isRolling || cause === "conflict");
  return {
    guidance: [
      ...new Set([...(isAfresh ? track.guidance : []), ...(guidance === undefined ? [] : [guidance])]),
    ],
    wrongPages: cause === "revise" ? [] : pagesMarked("wrong"),
    missedPages: cause === "revise" ? [] : pagesMarked("missed"),
    lessons: lessons.filter(({ pull }) => pull !== pullNumber),
  };
}
