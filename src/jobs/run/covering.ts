import type { Covered, Track } from "../../store/records.ts";
import { releaseNoteOf } from "../report/release-note.ts";
import type { Delivery } from "./deliver.ts";

const MAX_GUIDANCE = 10;

/** The track, once the proposal is part of its docs PR. */
export function covering(delivery: Delivery): Track {
  const { request, track } = delivery;
  return {
    ...track,
    guidance: guidanceOf(delivery),
    covers: request.revision ? track.covers : coversOf(delivery),
  };
}

function guidanceOf({ request: { revision, guidance }, track }: Delivery): string[] {
  const said = revision
    ? `${revision.at ? `On ${revision.at.path}` : "On the docs PR"}, unless it is done already: ${revision.instruction}`
    : guidance;
  return [...new Set([...track.guidance, ...(said === undefined ? [] : [said])])].slice(-MAX_GUIDANCE);
}

function coversOf({ proposal, pull, change, track, work, steering }: Delivery): Covered[] {
  const covers = track.covers.map((covered) => ({
    ...covered,
    pages: covered.pages.filter((page) => work.isCumulative && !work.undone?.includes(page)),
  }));
  const earlier = covers.find((covered) => covered.pull === pull.number);
  const kept = earlier?.pages.filter((page) => !steering.wrongPages.includes(page)) ?? [];
  const latest = {
    pull: pull.number,
    commit: pull.head.commit,
    pages: [...new Set([...kept, ...proposal.edits.map(({ path }) => path)])],
    releaseNote: releaseNoteOf(proposal.narrative, change.facts),
  };
  return earlier ? covers.map((covered) => (covered === earlier ? latest : covered)) : [...covers, latest];
}
