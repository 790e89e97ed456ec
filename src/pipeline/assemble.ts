import { asFinding } from "../checks/finding.ts";
import type { Site } from "../site/site.ts";
import type { Adequacy } from "./adequacy/adequacy.ts";
import { editsOf, skippedPagesOf } from "./draft.ts";
import { fateOf } from "./fates.ts";
import { leftovers } from "./mechanical.ts";
import { placeNewPages } from "./navigation.ts";
import type { Proposal, SkippedPage } from "./proposal.ts";
import type { Reviewed } from "./review/review.ts";
import type { Run } from "./run.ts";

const UNREADABLE: Readonly<Record<Site["skipped"][number]["reason"], string>> = {
  "not-utf8": "It is not UTF-8, so it was not read.",
  "too-large": "It is over the size limit for a page, so it was not read.",
  symlink: "It is a link to a file that cannot be edited here.",
};

type Ingredients = Pick<Run, "change" | "narrative" | "site" | "stale"> & {
  readonly caller: Pick<Run["caller"], "receipt" | "notices">;
};

/** Gathers a run's work, and everything that it passed over, into a proposal. */
export function assemble(
  run: Ingredients,
  { drafts, findings, ending }: Reviewed,
  leftOut: Adequacy["leftOut"],
): Proposal {
  const { change, narrative, site, stale, caller } = run;
  const navigation = placeNewPages(site, drafts);
  const unreadable = site.skipped.map(({ path, reason }): SkippedPage => ({
    path,
    reason: "not-editable",
    detail: UNREADABLE[reason],
  }));
  const unlisted = `${change.unlistedFiles} more changed files are past what GitHub lists, and were not read.`;
  return {
    narrative,
    edits: editsOf(drafts),
    otherWrites: navigation.writes,
    fates: narrative.changes.map((userChange) => ({
      change: userChange,
      fate: fateOf(userChange.id, drafts, leftOut),
    })),
    skippedPages: [...skippedPagesOf(drafts), ...(narrative.changes.length > 0 ? unreadable : [])],
    unreadFiles: [
      ...narrative.unshownFiles.map((path) => ({ path, reason: "did-not-fit" as const })),
      ...change.unread,
    ],
    findings: [...navigation.findings, ...findings, ...leftovers(site, stale, drafts).map(asFinding)],
    review: ending,
    notices: [...caller.notices, ...(change.unlistedFiles > 0 ? [unlisted] : [])],
    receipt: caller.receipt,
  };
}

export function nothingToDocument(run: Run): Proposal {
  return assemble(run, { drafts: new Map(), findings: [], ending: { kind: "not-run" } }, []);
}
