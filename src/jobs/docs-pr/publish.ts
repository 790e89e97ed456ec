import { GitHubFailure, type PullRequestSummary } from "../../github/github.ts";
import { writesOf } from "../../pipeline/proposal.ts";
import type { Operator } from "../operator.ts";
import { coverText, docsPullText, rollingPullText, titleFor, type PullText } from "../report/docs-pull.ts";
import { redactMarkdown } from "../report/markdown.ts";
import type { Delivery } from "../run/deliver.ts";
import type { DocRequest } from "../run/request.ts";
import { trailers } from "./trailers.ts";

export interface Published {
  readonly docsPull: PullRequestSummary;
  readonly outcome: "opened" | "updated" | "unchanged";
  /** The work branch's head. */
  readonly commit: string;
  /** What could not be done to the PR once it was open. */
  readonly warnings: readonly string[];
}

/** One commit and one PR. Undefined, with nothing written, when the branch has moved or its PR has ended meanwhile. */
export async function publish(
  delivery: Delivery,
  isDraft: boolean,
  { secrets }: Operator,
): Promise<Published | undefined> {
  const { proposal, request, pull, track, work } = delivery;
  const { docs } = request;
  const redact = (text: string): string => redactMarkdown(text, secrets);

  const subject = request.revision ? "Revise the docs as asked" : redact(titleFor(pull, request));
  const made = await docs.branches.commit({
    filesFrom: work.start,
    writes: writesOf(proposal),
    parents: work.parents,
    message: (tree) => `${subject}\n\nDocuments ${pull.url}\n\n${trailers(work.claim, tree, request)}`,
  });
  const commit = made.tree === work.tree ? (work.head ?? made.id) : made.id;
  const isNew = commit !== work.head;
  if (!(await advance(delivery, commit))) return undefined;

  const { openPull } = work;
  if (openPull && request.revision) return { docsPull: openPull, outcome: "updated", commit, warnings: [] };
  const text = pullText(delivery, secrets);
  if (openPull) await docs.pulls.update(openPull.number, text);
  const docsPull =
    openPull ?? (await docs.pulls.create({ ...text, head: work.name, base: work.target.branch, isDraft }));
  if (track.isRolling)
    await docs.comments.post(docsPull.number, `covers:${pull.number}`, redact(coverText(delivery)));

  // An interrupted attempt that made these very edits may not have got as far as the labels.
  if (openPull && (isNew || !request.isResumed))
    return { docsPull, outcome: isNew ? "updated" : "unchanged", commit, warnings: [] };
  return { docsPull, outcome: "opened", commit, warnings: await decorate(docsPull, request) };
}

/** Moves the work branch to `commit`, if there is one. False when someone has disturbed the docs PR. */
export async function advance(delivery: Delivery, commit: string | undefined): Promise<boolean> {
  const { request, work } = delivery;
  if (!(await isUndisturbed(delivery))) return false;
  return (
    commit === undefined ||
    commit === work.head ||
    request.docs.branches.advance(work.name, work.head, commit)
  );
}

/** Whether nobody has merged, closed or pushed to the docs PR since the run read it. */
export async function isUndisturbed({ request: { docs }, work }: Delivery): Promise<boolean> {
  if (!work.openPull) return true;
  const [{ state }, head] = await Promise.all([
    docs.pulls.get(work.openPull.number),
    docs.branches.head(work.name),
  ]);
  return state === "open" && head === work.head;
}

export function pullText(delivery: Delivery, secrets: Operator["secrets"]): PullText {
  const { title, body } = (delivery.track.isRolling ? rollingPullText : docsPullText)(delivery);
  return { title: redactMarkdown(title, secrets), body: redactMarkdown(body, secrets) };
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
