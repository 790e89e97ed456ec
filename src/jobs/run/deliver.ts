import type { Change } from "../../change/change.ts";
import type { PullRequest, PullRequestSummary } from "../../github/github.ts";
import type { Proposal } from "../../pipeline/proposal.ts";
import type { Steering } from "../../pipeline/steering.ts";
import type { Track } from "../../store/records.ts";
import { withdraw } from "../docs-pr/ending.ts";
import { publish } from "../docs-pr/publish.ts";
import type { WorkBranch } from "../docs-pr/work-branch.ts";
import { scheduleFollow, scheduleRecheck } from "../follow/schedule.ts";
import { isLost } from "../report/evidence.ts";
import { NOTES } from "../report/notes.ts";
import { releaseNoteOf } from "../report/release-note.ts";
import type { Services } from "../services.ts";
import type { DocRequest, RunResult } from "./request.ts";

/** A proposal, and all that decides where it goes. */
export interface Delivery {
  readonly proposal: Proposal;
  readonly request: DocRequest;
  readonly pull: PullRequest;
  readonly change: Change;
  readonly track: Track;
  readonly work: WorkBranch;
  readonly steering: Steering;
}

const MAX_GUIDANCE = 10;

/** Makes the docs PR and its track match a proposal. Undefined, with nothing written, when the work branch has moved. */
export async function deliver(delivery: Delivery, services: Services): Promise<RunResult | undefined> {
  const { proposal, request, pull, track, work } = delivery;
  if (proposal.edits.length === 0) return deliverNothing(delivery, services);

  const awaitsSource =
    work.openPull && track.docsPull ? track.awaitsSource : pull.state === "open" && !track.isRolling;
  // Without the App, nobody would end the draft state.
  const isDraft = awaitsSource && request.settings.docs_pr.draft && services.tracking !== undefined;
  const next = { ...covering(delivery), awaitsSource };
  const published = await publish({ ...delivery, track: next }, isDraft, services.operator);
  if (!published) return undefined;
  await keep(next, published.docsPull, delivery, services);
  const releaseNote = next.covers.find((covered) => covered.pull === pull.number)?.releaseNote ?? [];
  return { kind: "published", branch: track.branch, proposal, releaseNote, ...published };
}

async function deliverNothing(delivery: Delivery, services: Services): Promise<RunResult | undefined> {
  const { proposal, request, track, work } = delivery;
  const { openPull } = work;
  const result = { branch: track.branch, proposal };
  const unchanged = { kind: "no-edits", ...result, docsPull: openPull } as const;
  if (!openPull || proposal.skippedPages.some(isLost) || request.cause === "revise") return unchanged;

  if (work.isCumulative) {
    if (track.isRolling && request.cause === "merge") return { ...unchanged, docsPull: undefined };
    if (work.merge !== undefined && !(await request.docs.branches.advance(work.name, work.head, work.merge)))
      return undefined;
    await keep(covering(delivery), openPull, delivery, services);
    return { ...unchanged, hasUndone: work.merge !== undefined };
  }
  // Someone who asks again can judge the open PR for themselves. Left alone, it would be marked ready.
  const { tracking } = services;
  if (!tracking || request.cause === "comment" || request.cause === "button") return unchanged;
  await withdraw({ ...track, awaitsSource: false }, openPull, NOTES.obsolete, request.docs, tracking);
  return { kind: "withdrawn", ...result, docsPull: openPull };
}

/** The track, once the proposal is part of its docs PR. */
function covering({ proposal, request, pull, change, track, work, steering }: Delivery): Track {
  const { revision, guidance } = request;
  const said = revision
    ? `${revision.at ? `On ${revision.at.path}` : "On the docs PR"}, unless it is done already: ${revision.instruction}`
    : guidance;
  const remembered = [...new Set([...track.guidance, ...(said === undefined ? [] : [said])])].slice(
    -MAX_GUIDANCE,
  );
  if (revision) return { ...track, guidance: remembered };

  const earlier = track.covers.find((covered) => covered.pull === pull.number);
  const kept = work.isCumulative
    ? (earlier?.pages ?? []).filter((page) => !steering.wrongPages.includes(page))
    : [];
  const covered = {
    pull: pull.number,
    commit: pull.head.commit,
    pages: [...new Set([...kept, ...proposal.edits.map(({ path }) => path)])],
    releaseNote: releaseNoteOf(proposal.narrative, change.facts),
  };
  const covers = earlier
    ? track.covers.map((other) => (other === earlier ? covered : other))
    : [...track.covers, covered];
  return { ...track, guidance: remembered, covers };
}

async function keep(
  track: Track,
  { number, url }: PullRequestSummary,
  { request, track: before }: Delivery,
  { tracking }: Services,
): Promise<void> {
  if (!tracking) return;
  await tracking.records.tracks.put({ ...track, state: "open", docsPull: { number, url } });
  await scheduleRecheck(track, request.settings, tracking);
  // A docs PR that was open already may have notes to take down, a conflict, or a draft state to end.
  if (before.state === "open")
    await scheduleFollow(track, `${tracking.job.id}:${track.branch}`, tracking.queue);
}
