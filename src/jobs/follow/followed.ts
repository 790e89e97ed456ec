import type { PullRequestSummary, Repository } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Track } from "../../store/records.ts";

/** A docs PR and its source pull request, as GitHub has just shown them. */
export interface Followed {
  readonly track: Track;
  readonly docs: Repository;
  readonly docsPull: PullRequestSummary;
  readonly pull: PullRequestSummary;
  readonly settings: Settings;
}
