import type { Change } from "../../change/change.ts";
import { Failure } from "../../failure.ts";
import { findStale, type StaleLine } from "../../fixes/stale.ts";
import { fullName, repoKey, type PullRequestSummary, type Repository } from "../../github/github.ts";
import type { Lesson } from "../../ranking/lesson.ts";
import { rankPages, type RankedPage } from "../../ranking/rank.ts";
import { NoSiteFailure } from "../../site/config/find.ts";
import { loadSite } from "../../site/load.ts";
import type { Site } from "../../site/site.ts";
import type { Track } from "../../store/records.ts";
import type { Resolved } from "../targets.ts";
import type { Watched } from "./watched.ts";

/** One docs branch, as it will be once the pull request and its docs PR have merged. */
export interface BranchAssessment {
  readonly branch: string;
  /** Where the pages were read. */
  readonly commit: string;
  readonly site: Site;
  readonly stale: readonly StaleLine[];
  readonly likeliest: readonly RankedPage[];
  /** Open or merged. */
  readonly docsPull?: PullRequestSummary;
  /** Docs have been written: in a docs PR, or in the pull request itself. */
  readonly isCovered: boolean;
}

interface Subject extends Watched {
  readonly docs: Repository;
  readonly change: Change;
  readonly tracks: readonly Track[];
  readonly lessons: readonly Lesson[];
}

const LIKELIEST_PAGES = 3;

export async function assessBranch(target: Resolved, subject: Subject): Promise<BranchAssessment> {
  const { source, docs, pull, settings, change } = subject;
  const { branch } = target;
  if (target.kind === "missing") {
    const repair = target.note ?? "Correct `branches.by_base`.";
    throw new Failure(`\`${fullName(docs)}\` has no branch \`${branch}\`. ${repair}`);
  }
  const docsPull = await docsPullFor(branch, subject);
  const isBase = docs === source && branch === pull.base.branch;
  const carrier = docsPull?.state === "open" ? docsPull : isBase ? pull : undefined;
  const commit = carrier?.head.commit ?? target.head;

  const site = await loadSite(docs.snapshot(commit), settings.site).catch((error: unknown) => {
    throw namingBranch(error, `\`${branch}\` in \`${fullName(docs)}\``);
  });
  const isCovered =
    docsPull !== undefined || (isBase && change.files.some(({ path }) => site.pages.has(path)));
  const stale = findStale(site.pages.values(), change.facts);
  return {
    branch,
    commit,
    site,
    stale,
    docsPull,
    isCovered,
    likeliest: isCovered ? [] : likeliest(site, subject),
  };
}

/** A track may lag behind its docs PR, so GitHub has the last word on the state. */
async function docsPullFor(
  branch: string,
  { docs, tracks }: Subject,
): Promise<PullRequestSummary | undefined> {
  const number = tracks.findLast(
    (track) =>
      track.docs === repoKey(docs) && track.branch === branch && ["open", "merged"].includes(track.state),
  )?.docsPull?.number;
  const docsPull = number === undefined ? undefined : await docs.pulls.get(number);
  return docsPull?.state === "closed" ? undefined : docsPull;
}

function likeliest(site: Site, { change, pull, settings, lessons }: Subject): RankedPage[] {
  const ranked = rankPages(site, change, {
    pathMappings: settings.path_mappings,
    lessons: lessons.filter((lesson) => lesson.pull !== pull.number),
  });
  return ranked.slice(0, LIKELIEST_PAGES).filter(({ score, evidence }) => score > 0 && evidence.length > 0);
}

/** The site's reader does not know which branch it was given. */
function namingBranch(error: unknown, branch: string): unknown {
  if (!(error instanceof NoSiteFailure)) return error;
  return new Failure(
    `There is no MkDocs site on ${branch}. Name the branch that holds its sources in \`branches.by_base\`, or point \`site.config\` at its mkdocs.yml.`,
  );
}
