import { withdraw } from "../docs-pr/ending.ts";
import { isUntouched } from "../docs-pr/trailers.ts";
import { NOTES } from "../report/notes.ts";
import type { Tracking } from "../services.ts";
import type { Followed } from "./followed.ts";

/** `outdated` is open, and needs a run before it can be marked ready. */
type Standing = "open" | "outdated" | "ended";

/** The key of the one comment that says how a docs PR stands to its source. */
const NOTE = "source";

/** Closes, reopens or readies a docs PR as its source pull request requires. */
export async function followSource(followed: Followed, tracking: Tracking): Promise<Standing> {
  const { track, docs, docsPull, pull } = followed;
  const { tracks } = tracking.records;
  if (track.state === "withdrawn" && track.awaitsSource && pull.state !== "closed") {
    await docs.pulls.setState(docsPull.number, "open");
    await tracks.setEnding(track, undefined);
    await tracks.put({ ...track, state: "open" });
    await docs.comments.remove(docsPull.number, "withdrawn");
    return followSource({ ...followed, track: { ...track, state: "open" } }, tracking);
  }
  if (track.state !== "open") return "ended";
  if (!track.awaitsSource) return "open";
  if (pull.state === "closed") return followClosure(followed, tracking);

  const documented = track.covers[0]?.commit ?? pull.head.commit;
  if (documented !== pull.head.commit) {
    const note = pull.state === "merged" ? NOTES.notUpdated(pull) : NOTES.behind(pull, documented);
    await docs.comments.post(docsPull.number, NOTE, note);
    return pull.state === "merged" ? "outdated" : "open";
  }
  await docs.comments.remove(docsPull.number, NOTE);
  if (pull.state === "merged") {
    await docs.pulls.markReady(docsPull);
    // From here on, a person who makes it a draft again is not overruled.
    await tracks.put({ ...track, awaitsSource: false });
  }
  return "open";
}

async function followClosure(
  { track, docs, docsPull, pull }: Followed,
  tracking: Tracking,
): Promise<Standing> {
  const { commits } = await docs.branches.compare(docsPull.base.commit, docsPull.head.commit);
  if (!commits.every(isUntouched)) {
    await docs.comments.post(docsPull.number, NOTE, NOTES.keptOpen(pull));
    return "open";
  }
  await docs.comments.remove(docsPull.number, NOTE);
  await withdraw(track, docsPull, NOTES.sourceClosed(pull), docs, tracking);
  return "ended";
}
