import type { ChangeListing } from "../change/change.ts";
import { Failure } from "../failure.ts";
import type { FileEntry, FileWrite, Snapshot } from "../files/snapshot.ts";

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
  /** The replies in the review thread that starts with this comment. */
  thread(firstComment: number): Comments;
  readonly checks: Checks;
}

export interface Branches {
  /** The head of the branch with exactly this name. */
  head(name: string): Promise<string | undefined>;
  /** Heads by branch name, for the names that start with `prefix`. */
  list(prefix: string): Promise<Map<string, string>>;
  /** The commits that `head` has and `base` lacks, oldest first. */
  compare(base: string, head: string): Promise<Comparison>;
  /** What a commit holds at these paths. A path that is not a file is absent from the result. */
  entries(commit: string, paths: readonly string[]): Promise<Map<string, StoredFile>>;
  /** Makes a commit that no branch points at yet. */
  commit(commit: NewCommit): Promise<Commit>;
  /** Creates or fast-forwards a branch, and never forces. False when someone else moved it first. */
  advance(name: string, from: string | undefined, to: string): Promise<boolean>;
}

export interface Commit {
  readonly id: string;
  readonly tree: string;
  readonly parents: readonly string[];
  readonly message: string;
}

export interface Comparison {
  readonly mergeBase: string;
  readonly commits: readonly Commit[];
  /** What `head` changed since the merge base, a rename under both names. Absent when GitHub lists only some. */
  readonly paths?: readonly string[];
}

/** A file that the repository holds already. */
export interface StoredFile {
  /** The git blob id. */
  readonly id: string;
  readonly kind: FileEntry["kind"];
}

export interface NewCommit {
  /** The commit whose files are kept, apart from `writes`. A rewritten file keeps its mode. */
  readonly filesFrom: string;
  readonly writes: readonly FileWrite[];
  /** Files to put in by id, whatever they hold. Undefined deletes a path, which `filesFrom` must have. */
  readonly stored?: ReadonlyMap<string, StoredFile | undefined>;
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
  setState(number: number, state: "open" | "closed"): Promise<void>;
  /** Ends the draft state. It does nothing to a pull request that is ready. */
  markReady(pull: PullRequestSummary): Promise<void>;
  /** The paths that it changes, as they are named after it. Deleted files are left out. */
  paths(number: number): Promise<string[]>;
  /** The people whose latest verdict is an approval. A review that only comments is no verdict. */
  approvers(number: number): Promise<string[]>;
  addLabels(number: number, labels: readonly string[]): Promise<void>;
  /** A label that it does not have is no error. */
  removeLabel(number: number, label: string): Promise<void>;
  /** Each is a login, or `org/team`. */
  requestReviewers(number: number, reviewers: readonly string[]): Promise<void>;
}

export interface PullRequestSummary {
  readonly number: number;
  /** Its id in the GraphQL API. */
  readonly nodeId: string;
  readonly url: string;
  readonly title: string;
  readonly body: string;
  readonly state: "open" | "merged" | "closed";
  readonly isDraft: boolean;
  readonly author: string;
  readonly labels: readonly string[];
  readonly base: { readonly branch: string; readonly commit: string };
  readonly head: { readonly branch: string; readonly commit: string };
}

export interface PullRequest extends PullRequestSummary {
  readonly changedFiles: number;
  readonly mergedBy?: string;
}

export interface NewPullRequest {
  readonly head: string;
  readonly base: string;
  readonly title: string;
  readonly body: string;
  /** Where the repository has no drafts, an ordinary pull request is opened. */
  readonly isDraft?: boolean;
}

export interface Comments {
  /**
   * Posts a comment on a pull request and returns its id. `key` is kept in a hidden marker, by which a
   * comment whose answer was lost is recognised. `isNew` vouches that no earlier run has used the key,
   * which saves listing the comments.
   */
  post(pull: number, key: string, body: string, options?: { isNew?: boolean }): Promise<number>;
  edit(id: number, key: string, body: string): Promise<void>;
  /** The id of our comment with this key. What others post after the first look is not seen. */
  find(pull: number, key: string): Promise<number | undefined>;
  /** Deletes our comment with this key, if there is one. */
  remove(pull: number, key: string): Promise<void>;
}

/** What has run on a commit. Each list holds only the newest attempt at each thing. */
export interface Checks {
  /** Adds a finished check run, unless our newest of that name on the commit has a key that starts with its own. */
  publish(run: NewCheckRun): Promise<void>;
  /** Other Apps' check runs. Each job of a workflow is one. */
  runs(commit: string): Promise<CheckState[]>;
  statuses(commit: string): Promise<CheckState[]>;
  workflows(commit: string): Promise<(CheckState & { readonly path: string })[]>;
}

export interface CheckState {
  readonly name: string;
  /** GitHub's word for how it ended, such as `success`. Absent until it has. */
  readonly conclusion?: string;
}

export interface NewCheckRun {
  readonly name: string;
  readonly commit: string;
  /** Comes back as `external_id` in the events for this check run. */
  readonly key: string;
  readonly conclusion: "success" | "neutral" | "failure" | "skipped";
  readonly title: string;
  readonly summary: string;
  /** Only the first `MAX_ANNOTATIONS` are sent. */
  readonly annotations?: readonly Annotation[];
  readonly button?: { readonly label: string; readonly description: string; readonly identifier: string };
}

export interface Annotation {
  readonly path: string;
  readonly line: number;
  readonly level: "notice" | "warning";
  readonly title: string;
  readonly message: string;
}

/** GitHub takes more in further requests, but those append, so they are not safe to repeat. */
export const MAX_ANNOTATIONS = 50;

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

/** The name under which a repository is stored and compared, since GitHub ignores case. */
export function repoKey(name: RepoName): string {
  return fullName(name).toLowerCase();
}

export function repoNamed(full: string): RepoName {
  const [owner = "", name = ""] = full.split("/");
  return { owner, name };
}
