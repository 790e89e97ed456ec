import { roleOf } from "../../change/role.ts";
import { Failure } from "../../failure.ts";
import { commitSnapshot } from "../../git/commit-snapshot.ts";
import { git } from "../../git/git.ts";
import { listRange, requireRepository, resolve } from "../../git/range.ts";
import type { Settings } from "../../settings/schema.ts";
import { loadSite } from "../../site/load.ts";
import type { Site } from "../../site/site.ts";
import { readWithoutDocs, replay, type Replay } from "./replay.ts";
import { scoresOf, type Scores } from "./scores.ts";

export interface BacktestInput {
  /** A git repository that holds both the code and its site. */
  readonly source: string;
  /** History is read backwards from here. */
  readonly revision: string;
  /** The most commits to replay. */
  readonly limit: number;
  readonly settings: Settings;
  readonly onProgress?: (done: number, latest: BacktestCase) => void;
}

export interface BacktestCase extends Replay {
  readonly commit: string;
  readonly title: string;
}

export interface Backtest {
  readonly scores: Scores;
  /** Newest first. */
  readonly cases: readonly BacktestCase[];
}

/** A commit that edits more is a sweep of the docs, which no one change explains. */
const MAX_EDITED_PAGES = 5;

/** Replays the commits that changed both code and pages, and scores how well the pages are found. */
export async function backtest(input: BacktestInput): Promise<Backtest> {
  const { source, revision, limit, settings, onProgress } = input;
  await requireRepository(source);
  const head = await resolve(source, revision);
  const site = await loadSite(commitSnapshot(source, head), settings.site);

  const cases: BacktestCase[] = [];
  for await (const commit of candidates(source, head, site)) {
    const replayed = await replayCommit(source, commit, settings);
    if (!replayed) continue;
    cases.push(replayed);
    onProgress?.(cases.length, replayed);
    if (cases.length >= limit) break;
  }
  if (cases.length > 0) return { scores: scoresOf(cases.map(({ places }) => places)), cases };
  throw new Failure(
    `No commit up to "${revision}" changes both code and one to five existing pages. ` +
      "A backtest needs the code and the site in one repository, and its history: " +
      "in a shallow clone, run `git fetch --unshallow`.",
  );
}

/** Newest first, judged by file names alone, which costs far less than reading each commit's site. */
async function* candidates(source: string, head: string, site: Site): AsyncGenerator<string> {
  const history = ["rev-list", "--first-parent", "--min-parents=1", head];
  const folders = site.parts.map(({ docsDir }) => docsDir || ".");
  const commits = (await git(source, [...history, "--", ...folders])).toString().split("\n");
  for (const commit of commits.filter(Boolean)) {
    const diff = ["diff-tree", "-r", "-z", "--name-only", `${commit}^`, commit];
    const paths = (await git(source, diff)).toString().split("\0").filter(Boolean);
    const hasPage = paths.some((path) => path.endsWith(".md") && !site.pages.get(path)?.locked);
    if (hasPage && paths.some((path) => roleOf(path) === "source")) yield commit;
  }
}

async function replayCommit(
  source: string,
  commit: string,
  settings: Settings,
): Promise<BacktestCase | undefined> {
  const listing = await listRange(source, `${commit}^`, commit);
  const site = await loadSite(listing.before, settings.site).catch((error: unknown) => {
    // An old commit may have no site yet, or a broken one.
    if (error instanceof Failure) return undefined;
    throw error;
  });
  if (!site) return undefined;

  const edited = listing.files
    .filter(({ path, status }) => status === "modified" && site.pages.has(path))
    .map(({ path }) => path)
    .filter((path) => !site.pages.get(path)?.locked);
  if (edited.length === 0 || edited.length > MAX_EDITED_PAGES) return undefined;

  const change = await readWithoutDocs(listing, site, settings);
  if (!change.files.some(({ role }) => role === "relevant" || role === "source")) return undefined;
  return { commit, title: change.title, ...replay(site, change, edited) };
}
