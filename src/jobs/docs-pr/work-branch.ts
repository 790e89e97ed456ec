import { Failure } from "../../failure.ts";
import { repoKey, type Commit, type Comparison, type PullRequestSummary } from "../../github/github.ts";
import type { Track } from "../../store/records.ts";
import { sha256 } from "../../digest.ts";
import type { DocRequest } from "../run/request.ts";
import { claimOf, isMadeBy, isPersonal } from "./trailers.ts";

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
  /** What `head` has that the target lacks. */
  readonly history?: Comparison;
  /** Whether a run adds to the branch's earlier edits. Otherwise it makes them all again. */
  readonly isCumulative: boolean;
  /** The commit whose pages are edited. */
  readonly start: string;
  readonly parents: readonly string[];
  /** A merge of the target, which `head` has yet to move to. */
  readonly merge?: string;
  /** The files in which that merge takes back docNerd's edits. */
  readonly undone?: readonly string[];
  readonly openPull?: PullRequestSummary;
}

export function claimFor(track: Track): string {
  return `${track.repository} ${subjectOf(track)} ${track.branch}`;
}

export async function findWorkBranch(request: DocRequest, track: Track, target: Target): Promise<WorkBranch> {
  const { docs, settings } = request;
  const claim = claimFor(track);
  const plain = `${settings.branch_prefix}/${subjectOf(track)}-${target.branch.replace(/[^A-Za-z0-9_.-]/gu, "-")}`;
  // Another source repository's PR of the same number may have the plain name already.
  const distinct = `${plain}-${sha256(claim).slice(0, 7)}`;
  const heads = await docs.branches.list(plain);

  for (const name of heads.has(distinct) ? [distinct] : [plain, distinct]) {
    const fresh = { name, target, claim, isCumulative: false, start: target.head, parents: [target.head] };
    const head = heads.get(name);
    if (head === undefined) return fresh;

    const [history, pulls] = await Promise.all([
      docs.branches.compare(target.head, head),
      docs.pulls.from(name),
    ]);
    const { commits, mergeBase } = history;
    const openPull = pulls.find(({ state }) => state === "open");
    if (name === plain && !isOurs(commits, openPull, fresh, request)) continue;

    const last = commits.find(({ id }) => id === head);
    const found = { ...fresh, head, history, openPull };
    const hasLanded = pulls.some((pull) => pull.state === "merged" && pull.head.commit === head);
    if (!hasLanded && (track.isRolling || request.cause === "revise" || commits.some(isPersonal))) {
      // An attempt that was cut short after its commit starts from where it did, or it would edit twice.
      const start = (last && isMadeBy(last, request) ? last.parents[0] : undefined) ?? head;
      return { ...found, tree: last?.tree, isCumulative: true, start, parents: [head] };
    }
    if (mergeBase === target.head) return { ...found, tree: last?.tree, parents: [head] };
    // The edits are made again on the target's new text. Two parents let that be a fast-forward.
    return { ...found, parents: mergeBase === head ? [target.head] : [head, target.head] };
  }
  throw new Failure(`The branch \`${distinct}\` is in the way. Delete it and ask again.`);
}

function subjectOf({ pull, isRolling }: Track): string {
  return isRolling ? `rolling-${pull}` : String(pull);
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
  const linksHere = links.some(([, repo]) => repo?.toLowerCase() === repoKey(source));
  return openPull.base.branch === target.branch && (links.length === 0 || linksHere);
}
