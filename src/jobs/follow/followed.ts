import type { PullRequestSummary, Repository } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Track } from "../../store/records.ts";
import type { Notes } from "../docs-pr/notes.ts";
import type { Divergence } from "../merge/plan.ts";

/** A docs PR and its source pull request, as GitHub has just shown them. */
export interface Followed {
  readonly track: Track;
  readonly docs: Repository;
  readonly docsPull: PullRequestSummary;
  readonly notes: Notes;
  readonly pull: PullRequestSummary;
  readonly settings: Settings;
}

/** Reads both branches, since a pull request's own idea of them can lag. Undefined when one has gone. */
export async function divergenceOf({ docs, docsPull }: Followed): Promise<Divergence | undefined> {
  const { branch } = docsPull.base;
  const [target, head] = await Promise.all([
    docs.branches.head(branch),
    docs.branches.head(docsPull.head.branch),
  ]);
  if (target === undefined || head === undefined) return undefined;
  return { target: { branch, head: target }, head, history: await docs.branches.compare(target, head) };
}
