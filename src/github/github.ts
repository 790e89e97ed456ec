import type { ChangeListing } from "../change/change.ts";
import { Failure } from "../failure.ts";
import type { FileWrite, Snapshot } from "../files/snapshot.ts";

/** GitHub, as the App or as the holder of a token. */
export interface GitHub {
  /** Undefined when the repository does not exist, or the App is not installed on it. */
  open(name: RepoName): Promise<Repository | undefined>;
}

export interface RepoName {
  readonly owner: string;
  readonly name: string;
}

/** Every write is safe to repeat: one whose answer was lost is looked up before it is sent again. */
export interface Repository extends RepoName {
  /** True for internal repositories too. */
  readonly isPrivate: boolean;
  readonly defaultBranch: string;
  readonly url: string;
  permissionOf(login: string): Promise<"none" | "read" | "write">;
  /** The files at a commit or on a branch. Costs nothing until it is read. */
  snapshot(revision: string): Snapshot;
  /** The ISO time of the last commit up to `revision` that touched a path. Costs one request. */
  lastCommitAt(revision: string, path: string): Promise<string | undefined>;
  readonly branches: Branches;
  readonly pulls: Pulls;
  readonly comments: Comments;
}

export interface Branches {
  /** The head of the branch with exactly this name. */
  head(name: string): Promise<string | undefined>;
  /** Heads by branch name, for the names that start with `prefix`. */
  list(prefix: string): Promise<Map<string, string>>;
  /** The commits that `head` has and `base` lacks, oldest first. */
  compare(base: string, head: string): Promise<Comparison>;
  /** Makes a commit that no branch points at yet. */
  commit(commit: NewCommit): Promise<Commit>;
  /** Creates or fast-forwards a branch, and never forces. False when someone else moved it first. */
  advance(name: string, from: string | undefined, to: string): Promise<boolean>;
}

export interface Commit {
  readonly id: string;
  readonly tree: string;
  readonly message: string;
}

export interface Comparison {
  readonly mergeBase: string;
  readonly commits: readonly Commit[];
}

export interface NewCommit {
  /** The commit whose files are kept, apart from `writes`. A rewritten file keeps its mode. */
  readonly filesFrom: string;
  readonly writes: readonly FileWrite[];
  readonly parents: readonly string[];
  readonly message: (tree: string) => string;
}

export interface Pulls {
  get(number: number): Promise<PullRequest>;
  listChange(pull: PullRequest): Promise<ChangeListing>;
  /** The pull requests from a branch of this repository, in any state, newest first. */
  from(branch: string): Promise<PullRequestSummary[]>;
  /** Returns the open pull request from `head` if there already is one. */
  create(pull: NewPullRequest): Promise<PullRequestSummary>;
  update(number: number, text: { title: string; body: string }): Promise<void>;
  addLabels(number: number, labels: readonly string[]): Promise<void>;
  /** Each is a login, or `org/team`. */
  requestReviewers(number: number, reviewers: readonly string[]): Promise<void>;
}

export interface PullRequestSummary {
  readonly number: number;
  readonly url: string;
  readonly title: string;
  readonly body: string;
  readonly state: "open" | "merged" | "closed";
  readonly author: string;
  readonly labels: readonly string[];
  readonly base: { readonly branch: string; readonly commit: string };
  readonly head: { readonly branch: string; readonly commit: string };
}

export interface PullRequest extends PullRequestSummary {
  readonly changedFiles: number;
}

export interface NewPullRequest {
  readonly head: string;
  readonly base: string;
  readonly title: string;
  readonly body: string;
}

export interface Comments {
  /**
   * Posts a comment on a pull request and returns its id. `key` is kept in a hidden marker, by which a
   * comment whose answer was lost is recognised. `isNew` vouches that no earlier run has used the key,
   * which saves listing the comments.
   */
  post(pull: number, key: string, body: string, options?: { isNew?: boolean }): Promise<number>;
  edit(id: number, key: string, body: string): Promise<void>;
  /** The id of our comment with this key, from before this connection was made. */
  find(pull: number, key: string): Promise<number | undefined>;
}

/** GitHub's cap on the characters in a comment or a pull request's body. */
export const MAX_BODY_LENGTH = 65_536;

export type GitHubFailureKind = "unavailable" | "rate-limited" | "forbidden" | "not-found" | "rejected";

export class GitHubFailure extends Failure {
  override readonly name = "GitHubFailure";

  constructor(
    readonly kind: GitHubFailureKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function fullName({ owner, name }: RepoName): string {
  return `${owner}/${name}`;
}
