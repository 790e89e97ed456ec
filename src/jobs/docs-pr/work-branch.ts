import { createHash } from "node:crypto";
import { Failure } from "../../failure.ts";
import { fullName, type Commit, type PullRequestSummary } from "../../github/github.ts";
import type { DocRequest } from "../document.ts";
import { claimOf, isUntouched } from "./trailers.ts";

/** The docs branch that was asked for. */
export interface Target {
  readonly branch: string;
  readonly head: string;
}

/** docNerd's own branch for one source PR and one target. It only ever moves forward. */
export interface WorkBranch {
  readonly name: string;
  readonly target: Target;
  /** Names the request that the branch belongs to. */
  readonly claim: string;
  /** Absent until the branch exists. */
  readonly head?: string;
  /** The tree at `head`, where nothing but its content could call for another commit. */
  readonly tree?: string;
  /** The commit whose pages are edited: the target's head, or the branch's own once a person has added to it. */
  readonly start: string;
  readonly parents: readonly string[];
  readonly openPull?: PullRequestSummary;
}

export async function findWorkBranch(request: DocRequest, target: Target): Promise<WorkBranch> {
  const { source, docs, pullNumber, settings } = request;
  const claim = `${fullName(source).toLowerCase()} ${pullNumber} ${target.branch}`;
  const plain = `${settings.branch_prefix}/${pullNumber}-${target.branch.replace(/[^A-Za-z0-9_.-]/gu, "-")}`;
  // Another source repository's PR of the same number may have the plain name already.
  const distinct = `${plain}-${createHash("sha256").update(claim).digest("hex").slice(0, 7)}`;
  const heads = await docs.branches.list(plain);

  for (const name of heads.has(distinct) ? [distinct] : [plain, distinct]) {
    const fresh = { name, target, claim, start: target.head, parents: [target.head] };
    const head = heads.get(name);
    if (head === undefined) return fresh;

    const [{ commits, mergeBase }, pulls] = await Promise.all([
      docs.branches.compare(target.head, head),
      docs.pulls.from(name),
    ]);
    const openPull = pulls.find(({ state }) => state === "open");
    if (name === plain && !isOurs(commits, openPull, fresh, request)) continue;

    const tree = commits.at(-1)?.tree;
    const hasLanded = pulls.some((pull) => pull.state === "merged" && pull.head.commit === head);
    if (!hasLanded && !commits.every(isUntouched))
      return { ...fresh, head, tree, openPull, start: head, parents: [head] };
    if (mergeBase === target.head) return { ...fresh, head, tree, openPull, parents: [head] };
    // The edits are made again on the target's new text. Two parents let that be a fast-forward.
    return { ...fresh, head, openPull, parents: mergeBase === head ? [target.head] : [head, target.head] };
  }
  throw new Failure(`The branch \`${distinct}\` is in the way. Delete it and ask again.`);
}

function isOurs(
  commits: readonly Commit[],
  openPull: PullRequestSummary | undefined,
  { claim, target }: Pick<WorkBranch, "claim" | "target">,
  { source, pullNumber }: DocRequest,
): boolean {
  const claims = commits.flatMap((commit) => claimOf(commit) ?? []);
  if (claims.length > 0) return claims.includes(claim);
  if (!openPull) return commits.length === 0;

  // The earlier docNerd left no claim. Its PR is ours unless it links only to another repository's.
  const links = [...openPull.body.matchAll(new RegExp(`/([\\w.-]+/[\\w.-]+)/pull/${pullNumber}\\b`, "g"))];
  const linksHere = links.some(([, repo]) => repo?.toLowerCase() === fullName(source).toLowerCase());
  return openPull.base.branch === target.branch && (links.length === 0 || linksHere);
}
