import type { Change } from "../../change/change.ts";
import { readChange } from "../../change/read.ts";
import { Failure } from "../../failure.ts";
import { repoKey, type Repository } from "../../github/github.ts";
import { assessNeed } from "../../ranking/docs-needed.ts";
import { mayShow, openDocs } from "../docs-repository.ts";
import { rethrowIfRetried, type AppServices } from "../services.ts";
import { branchesForBase, resolveTargets } from "../targets.ts";
import { assessBranch, type BranchAssessment } from "./assess-branch.ts";
import type { Watched } from "./watched.ts";

/** What a pull request means for the docs. */
export interface Assessment {
  readonly change: Change;
  readonly need: ReturnType<typeof assessNeed>;
  readonly docsUrl: string;
  /** False when a reader of the pull request may not be allowed to read the docs. */
  readonly showsDocs: boolean;
  /** Empty when the base branch maps to none. */
  readonly branches: readonly BranchAssessment[];
  /** Why some other branches could not be judged. */
  readonly problems: readonly string[];
}

const HIDDEN_PROBLEM =
  "I could not read a branch of the docs repository. It is private, so the cause is in docNerd's log. Check `branches.by_base` and `site.config`.";

export async function assess(watched: Watched, services: AppServices): Promise<Assessment> {
  const { source, pull, settings } = watched;
  const { records } = services.tracking;
  const docs = await openDocs(source, settings, undefined, services);
  const names = branchesForBase(pull.base.branch, settings, source, docs);
  const [change, targets, showsDocs, tracks, lessons] = await Promise.all([
    source.pulls.listChange(pull).then((listing) => readChange(listing, settings.pr_analysis)),
    resolveTargets(names, { source, docs, settings, baseBranch: () => Promise.resolve(pull.base.branch) }),
    mayShowDocs(docs, watched),
    records.tracks.ofSource(repoKey(source), pull.number),
    records.lessons.of(repoKey(source)),
  ]);

  const branches: BranchAssessment[] = [];
  const problems = new Set<string>();
  for (const target of targets) {
    try {
      branches.push(await assessBranch(target, { ...watched, docs, change, tracks, lessons }));
    } catch (error) {
      rethrowIfRetried(error, services);
      if (!(error instanceof Failure)) throw error;
      services.log.warn({ branch: target.branch, cause: error.message }, "A docs branch could not be read");
      problems.add(showsDocs ? error.message : HIDDEN_PROBLEM);
    }
  }
  if (branches.length === 0 && problems.size > 0) throw new Failure([...problems].join("\n\n"));
  const need = needOf(change, branches);
  return { change, need, docsUrl: docs.url, showsDocs, branches, problems: [...problems] };
}

async function mayShowDocs(docs: Repository, { source, pull }: Watched): Promise<boolean> {
  if (docs === source || !docs.isPrivate) return true;
  return mayShow(docs, source) && (await docs.permissionOf(pull.author)) !== "none";
}

/** The part that comes from the site names a page. That may be private, and is listed anyway where it is not. */
function needOf(change: Change, branches: readonly BranchAssessment[]): Assessment["need"] {
  const fromDiff = new Set(assessNeed(change).parts.map(({ reason }) => reason));
  const need = assessNeed(change, branches.find(({ stale }) => stale.length > 0)?.site);
  const parts = need.parts.map((part) =>
    fromDiff.has(part.reason) ? part : { ...part, reason: "The change makes lines of the docs stale." },
  );
  return { ...need, parts };
}
