import type { Change } from "../../change/change.ts";
import { Failure } from "../../failure.ts";
import type { PullRequest, PullRequestSummary } from "../../github/github.ts";
import type { Proposal } from "../../pipeline/proposal.ts";
import type { Steering } from "../../pipeline/steering.ts";
import type { Track } from "../../store/records.ts";
import { withdraw } from "../docs-pr/ending.ts";
import { advance, isUndisturbed, publish, pullText } from "../docs-pr/publish.ts";
import type { WorkBranch } from "../docs-pr/work-branch.ts";
import { scheduleFollow, scheduleRecheck } from "../follow/schedule.ts";
import { isLost } from "../report/evidence.ts";
import { NOTES } from "../report/notes.ts";
import type { Services } from "../services.ts";
import { covering } from "./covering.ts";
import { isAskedFor, type DocRequest, type RunResult } from "./request.ts";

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

/** Makes the docs PR and its track match a proposal. Undefined, with nothing written, when the run must start over. */
export async function deliver(delivery: Delivery, services: Services): Promise<RunResult | undefined> {
  const { proposal, request, pull, track, work } = delivery;
  // A closed docs PR's branch can hold every edit already, and then lacks only a PR.
  const isStranded = work.isCumulative && !work.openPull && work.history?.paths?.length !== 0;
  if (proposal.edits.length === 0 && (!isStranded || proposal.skippedPages.some(isLost)))
    return deliverNothing(delivery, services);
  requireNothingLost(delivery);

  // Without the App, nobody would end the draft state.
  const awaitsSource = services.tracking !== undefined && isAwaitingSource(delivery);
  const next = { ...covering(delivery), awaitsSource };
  const isDraft = awaitsSource && request.settings.docs_pr.draft;
  const published = await publish({ ...delivery, track: next }, isDraft, services.operator);
  if (!published) return undefined;
  await keep(next, published.docsPull, delivery, services);
  const releaseNote = next.covers.find((covered) => covered.pull === pull.number)?.releaseNote ?? [];
  return { kind: "published", branch: track.branch, proposal, releaseNote, ...published };
}

async function deliverNothing(delivery: Delivery, services: Services): Promise<RunResult | undefined> {
  const { proposal, request, pull, track, work } = delivery;
  const { openPull } = work;
  const result = { branch: track.branch, proposal };
  const unchanged = { kind: "no-edits", ...result, docsPull: openPull } as const;
  if (track.isRolling && request.cause === "merge") return { ...unchanged, docsPull: undefined };
  if (!openPull || proposal.skippedPages.some(isLost) || request.cause === "revise") return unchanged;

  if (work.isCumulative) {
    if (!(await advance(delivery, work.merge))) return undefined;
    const next = covering(delivery);
    if (track.isRolling)
      await request.docs.pulls.update(
        openPull.number,
        pullText({ ...delivery, track: next }, services.operator.secrets),
      );
    await keep(next, openPull, delivery, services);
    return { ...unchanged, hasUndone: (work.undone ?? []).length > 0 };
  }
  // Someone who asks again can judge the open PR for themselves.
  const { tracking } = services;
  if (!tracking || isAskedFor(request.cause)) return unchanged;
  // The model alone cannot call the edits needless while code still finds stale lines.
  if (request.cause !== "correction" && proposal.findings.length > 0) return unchanged;
  if (!(await isUndisturbed(delivery))) return undefined;
  await withdraw({ ...track, awaitsSource: false }, openPull, NOTES.obsolete(pull), request.docs, tracking);
  return { kind: "withdrawn", ...result, docsPull: openPull };
}

/** Nobody watches an update or a redo, so neither may trade a docs PR's edits for fewer. */
function requireNothingLost({ proposal, request: { cause }, track }: Delivery): void {
  if (cause !== "update" && cause !== "conflict") return;
  const edited = track.covers.flatMap(({ pages }) => pages);
  const lost = proposal.skippedPages.find(
    (page) => page.reason === "failed" || (isLost(page) && edited.includes(page.path)),
  );
  if (lost)
    throw new Failure(`I could not edit \`${lost.path}\`, so I left the docs PR as it was. ${lost.detail}`);
}

function isAwaitingSource({ pull, track, work: { openPull } }: Delivery): boolean {
  if (openPull && track.docsPull) return track.awaitsSource;
  // An interrupted attempt may have opened a draft, and the source may have ended since.
  return !track.isRolling && (pull.state === "open" || openPull?.isDraft === true);
}

async function keep(
  track: Track,
  { number, url }: PullRequestSummary,
  { request, work }: Delivery,
  { tracking }: Services,
): Promise<void> {
  if (!tracking) return;
  await tracking.records.tracks.put({ ...track, state: "open", docsPull: { number, url } });
  await scheduleRecheck(track, request.settings, tracking);
  // A docs PR that was open already may have notes to take down, a conflict, or a draft state to end.
  if (work.openPull) await scheduleFollow(track, tracking.job.id, tracking.queue);
}
