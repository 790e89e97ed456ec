import { GitHubFailure, type PullRequestSummary } from "../../github/github.ts";
import { writesOf, type Proposal } from "../../pipeline/proposal.ts";
import { redactSecrets } from "../../text/secrets.ts";
import type { DocRequest } from "../document.ts";
import type { Operator } from "../operator.ts";
import { docsPullText } from "../report/docs-pull.ts";
import { trailers } from "./trailers.ts";
import type { WorkBranch } from "./work-branch.ts";

export interface Published {
  readonly docsPull: PullRequestSummary;
  readonly outcome: "opened" | "updated" | "unchanged";
  /** What could not be done to the PR once it was open. */
  readonly warnings: readonly string[];
}

/** One commit and one PR. Undefined, with nothing written, when the branch moved since it was read. */
export async function publish(
  proposal: Proposal,
  work: WorkBranch,
  sourcePull: PullRequestSummary,
  request: DocRequest,
  { secrets }: Operator,
): Promise<Published | undefined> {
  const { docs } = request;
  const written = docsPullText(proposal, sourcePull, request, work.start === work.head);
  const text = { title: redactSecrets(written.title, secrets), body: redactSecrets(written.body, secrets) };

  const commit = await docs.branches.commit({
    filesFrom: work.start,
    writes: writesOf(proposal),
    parents: work.parents,
    message: (tree) => `${text.title}\n\nDocuments ${sourcePull.url}\n\n${trailers(work.claim, tree)}`,
  });
  const isNew = commit.tree !== work.tree;
  if (isNew && !(await docs.branches.advance(work.name, work.head, commit.id))) return undefined;

  const { openPull } = work;
  if (openPull) await docs.pulls.update(openPull.number, text);
  // An interrupted attempt that made these very edits may not have got as far as the labels.
  if (openPull && (isNew || !request.isResumed)) {
    return { docsPull: openPull, outcome: isNew ? "updated" : "unchanged", warnings: [] };
  }
  const docsPull =
    openPull ?? (await docs.pulls.create({ ...text, head: work.name, base: work.target.branch }));
  return { docsPull, outcome: "opened", warnings: await decorate(docsPull, request) };
}

/** A label or reviewer that GitHub refuses is worth a warning, but not the run. */
async function decorate(
  { number, author }: PullRequestSummary,
  { docs, settings, asker }: DocRequest,
): Promise<string[]> {
  const { labels, reviewers, request_review_from_asker } = settings.docs_pr;
  const others = reviewers.filter((login) => login !== author);
  const wantsAsker =
    request_review_from_asker && asker !== undefined && asker !== author && !others.includes(asker);
  const warningOf = (error: unknown): string[] => {
    if (error instanceof GitHubFailure) return [error.message];
    throw error;
  };
  const warnings = await Promise.all([
    labels.length > 0 ? docs.pulls.addLabels(number, labels).then(() => [], warningOf) : [],
    others.length > 0 ? docs.pulls.requestReviewers(number, others).then(() => [], warningOf) : [],
    // On its own, because GitHub refuses a whole list for one name that is no collaborator.
    wantsAsker ? docs.pulls.requestReviewers(number, [asker]).then(() => [], warningOf) : [],
  ]);
  return warnings.flat();
}
