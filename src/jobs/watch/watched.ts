import type { PullRequest, Repository } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";

/** An open pull request, in a repository that has turned watching on. */
export interface Watched {
  readonly source: Repository;
  readonly pull: PullRequest;
  readonly settings: Settings;
  /** Someone asked for a fresh check run, even if it says the same. */
  readonly isRerun?: boolean;
}
