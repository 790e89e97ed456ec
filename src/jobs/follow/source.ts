import { GitHubFailure } from "../../github/github.ts";
import { catchUp, withdraw } from "../docs-pr/ending.ts";
import { isUntouched } from "../docs-pr/trailers.ts";
import { NOTES } from "../report/notes.ts";
import type { AppServices, Tracking } from "../services.ts";
import { divergenceOf, type Followed } from "./followed.ts";

/** `outdated` is open, and needs a run before it can be marked ready. */
type DocsPullState = "open" | "outdated" | "ended";

/** Reopens a docs PR that was closed with its source, if that is no longer closed. */
export async function reopenWithSource(followed: Followed, services: AppServices): Promise<Followed> {
  const { track, docs, notes, pull } = followed;
  if (track.state !== "withdrawn" || !track.awaitsSource || pull.state === "closed") return followed;
  const docsPull = { ...followed.docsPull, state: "open" } as const;
  try {
    await docs.pulls.setState(docsPull.number, "open");
  } catch (error) {
    if (!(error instanceof GitHubFailure && error.kind === "rejected")) throw error;
    await notes.set("withdrawn", NOTES.notReopened(pull, error.message));
    return followed;
  }
  return { ...followed, docsPull, track: await catchUp(track, docsPull, docs, services) };
}

/** Closes or readies an open docs PR as its source pull request requires. */
export async function followSource(followed: Followed, tracking: Tracking): Promise<DocsPullState> {
  const { track, docs, docsPull, notes, pull } = followed;
  if (track.awaitsSource && pull.state === "closed") return followClosure(followed, tracking);
  // Left by a closing that was cut short, it would make a person's closing pass for ours.
  await notes.set("withdrawn");
  if (!track.awaitsSource) return "open";

  const documented = track.covers[0]?.commit ?? pull.head.commit;
  const isBehind = documented !== pull.head.commit;
  await notes.set("source", isBehind && pull.state === "open" ? NOTES.behind(pull, documented) : undefined);
  if (pull.state === "open") return "open";
  if (isBehind) return "outdated";

  await notes.set("update");
  const why = ["Its source has merged, and it describes the last commit."];
  await tracking.audit({ event: "decided", action: "ready", detail: { branch: track.branch, why } });
  await docs.pulls.markReady(docsPull);
  // From here on, a person who makes it a draft again is not overruled.
  await tracking.records.tracks.put({ ...track, awaitsSource: false });
  return "open";
}

async function followClosure(followed: Followed, tracking: Tracking): Promise<DocsPullState> {
  const { track, docs, docsPull, notes, pull } = followed;
  if ((await divergenceOf(followed))?.history.commits.every(isUntouched)) {
    await withdraw(track, docsPull, NOTES.sourceClosed(pull), docs, tracking);
    return "ended";
  }
  await notes.set("withdrawn");
  await notes.set("source", NOTES.keptOpen(pull));
  return "open";
}
