import { repoKey } from "../../github/github.ts";
import type { Track } from "../../store/records.ts";
import { catchUp } from "../docs-pr/ending.ts";
import type { Services, Tracking } from "../services.ts";
import { isAskedFor, needsOpenPull, type DocRequest } from "./request.ts";

/**
 * The track that a run continues or begins. It is stored before anything is written, so that what happens
 * to the target meanwhile is followed. Undefined when its docs PR has ended, and nobody asked for another.
 */
export async function startTrack(
  request: DocRequest,
  branch: string,
  services: Services,
): Promise<Track | undefined> {
  const { source, docs, pullNumber, cause, isRolling = false } = request;
  const { tracking } = services;
  const blank: Track = {
    installation: tracking?.installation ?? 0,
    repository: repoKey(source),
    pull: pullNumber,
    isRolling,
    docs: repoKey(docs),
    branch,
    state: "unopened",
    awaitsSource: false,
    guidance: [],
    covers: [],
  };
  if (!tracking) return blank;

  const stored = await storedTrack(blank, tracking);
  const known =
    stored?.docsPull && stored.state !== "merged"
      ? await catchUp(stored, await docs.pulls.get(stored.docsPull.number), docs, { ...services, tracking })
      : stored;
  // The rolling docs PR that a run was meant for may have given way to the next.
  if (isRolling && needsOpenPull(cause) && !known?.covers.some(({ pull }) => pull === pullNumber))
    return undefined;
  if (known?.state === "open" || (known?.state === "unopened" && !needsOpenPull(cause))) return known;

  if (!mayOpen(request, known)) return undefined;
  if (cause !== "preview") await tracking.records.tracks.put(blank);
  return blank;
}

/** `known` is the track before, which has no open docs PR. */
function mayOpen({ cause, isRolling, isResumed }: DocRequest, known: Track | undefined): boolean {
  if (needsOpenPull(cause)) return false;
  if (cause === "preview" || isRolling || !known || known.state === "withdrawn") return true;
  // What a person closed stays closed until someone asks again. A request that was under way came first.
  return isAskedFor(cause) && !(isResumed && known.state === "closed");
}

async function storedTrack(blank: Track, { records }: Tracking): Promise<Track | undefined> {
  const candidates = blank.isRolling
    ? await records.tracks.onto(blank.docs, blank.branch)
    : await records.tracks.ofSource(blank.repository, blank.pull);
  return candidates.findLast(
    (track) =>
      (["repository", "isRolling", "docs", "branch"] as const).every((key) => track[key] === blank[key]) &&
      // A rolling docs PR does not begin with a change that needed no docs.
      (track.state === "open" || track.pull === blank.pull),
  );
}
