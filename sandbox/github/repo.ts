import {
  commitAt,
  findCommit,
  type GitCommit,
  history,
  mergeBase,
  signatureOf,
  writeCommit,
} from "./git/commits.ts";
import { diffText } from "./git/diff.ts";
import { HEADS, isRefName } from "./git/store.ts";
import { findEntry, MODES, type TreeEdit, writeTree } from "./git/trees.ts";
import { threadUrl } from "./shapes/threads.ts";
import { branchesOf, type Comment, commentsOn, type Issue, type Pull, pullsOf, type Repo } from "./state.ts";
import {
  addComment,
  addIssue,
  addPull,
  closeThread,
  moveRef,
  type NewPull,
  type NewThread,
} from "./threads.ts";
import { type CommentAction, commentEvent, type WebhookEvent } from "./webhooks.ts";

/** Null deletes a file. */
type FileContent = string | Uint8Array | { symlink: string } | { executable: string } | null;

export type Files = Readonly<Record<string, FileContent>>;

interface NewCommit {
  readonly files: Files;
  readonly message?: string;
  readonly author?: string;
  /** The parent. Unless given it is the branch's head, or for a new branch the default branch's. */
  readonly from?: string;
}

interface NewComment {
  readonly author: string;
  readonly body: string;
  readonly bot?: boolean;
  readonly action?: CommentAction;
}

/** What people do to a repository and see in it, without going through the API. */
export class SandboxRepo {
  readonly #repo: Repo;

  constructor(repo: Repo) {
    this.#repo = repo;
  }

  get fullName(): string {
    return this.#repo.fullName;
  }

  get gitDir(): string {
    return this.#repo.git.dir;
  }

  /** Oldest first. Each goes on changing with its pull request. */
  get pulls(): readonly Readonly<Pull>[] {
    return pullsOf(this.#repo);
  }

  /** Returns the new commit's id. */
  commit(branch: string, { files, message = "Update files", author, from }: NewCommit): string {
    const { git, owner, defaultBranch } = this.#repo;
    const start = from ?? git.refs.get(HEADS + branch) ?? git.refs.get(HEADS + defaultBranch);
    const parent = start === undefined ? undefined : commitAt(git, start);
    const edits = Object.entries(files).map(([path, content]) => this.#toEdit(path, content));
    const tree = writeTree(git, parent?.tree, edits);
    return this.#commitTree(branch, { tree, parents: parent ? [parent.id] : [], message }, author ?? owner);
  }

  setBranch(name: string, revision: string): void {
    if (!isRefName(HEADS + name)) throw new Error(`Git allows no branch named "${name}".`);
    moveRef(this.#repo, HEADS + name, commitAt(this.#repo.git, revision).id, this.#repo.owner);
  }

  deleteBranch(name: string): void {
    moveRef(this.#repo, HEADS + name, undefined, this.#repo.owner);
  }

  /** The names, sorted. */
  branches(): string[] {
    return branchesOf(this.#repo).map(([name]) => name);
  }

  head(revision: string): string | undefined {
    return findCommit(this.#repo.git, revision)?.id;
  }

  read(revision: string, path: string): string | undefined {
    return this.readBytes(revision, path)?.toString();
  }

  readBytes(revision: string, path: string): Buffer | undefined {
    const { git } = this.#repo;
    const entry = findEntry(git, commitAt(git, revision).tree, path);
    return entry && entry.mode !== MODES.folder ? git.read(entry.id)?.content : undefined;
  }

  /** What `head` changed since it left `base`, as a unified diff. */
  diff(base: string, head: string): string {
    const { git } = this.#repo;
    const from = commitAt(git, base).id;
    const to = commitAt(git, head).id;
    return diffText(git, mergeBase(git, from, to) ?? from, to);
  }

  /** Newest first. */
  log(revision: string): GitCommit[] {
    return history(this.#repo.git, commitAt(this.#repo.git, revision).id);
  }

  openPull(pull: NewPull): Readonly<Pull> {
    return addPull(this.#repo, pull);
  }

  openIssue(issue: NewThread): Readonly<Issue> {
    return addIssue(this.#repo, issue);
  }

  /** The web address of an issue or a pull request. */
  urlOf(number: number): string {
    return threadUrl(this.#repo, this.#thread(number));
  }

  /** Returns the merge commit's id, and throws on a conflict. */
  merge(number: number): string {
    const { git, owner } = this.#repo;
    const pull = this.#openPull(number);
    const { base, head } = pull;
    const tree =
      mergeBase(git, base.sha, head.sha) === base.sha
        ? commitAt(git, head.sha).tree
        : git.run(["merge-tree", "--write-tree", base.sha, head.sha]).toString().trim();
    // Closing first keeps `base.sha` where it was before the merge, as GitHub does.
    closeThread(pull, "merged", owner);
    const message = `Merge pull request #${number} from ${head.branch}`;
    pull.mergeCommit = this.#commitTree(base.branch, { tree, parents: [base.sha, head.sha], message }, owner);
    return pull.mergeCommit;
  }

  closePull(number: number): void {
    closeThread(this.#openPull(number), "closed", this.#repo.owner);
  }

  comments(number: number): readonly Readonly<Comment>[] {
    return commentsOn(this.#repo, number);
  }

  /** Stores a comment, and returns its event for `deliver`. */
  comment(number: number, { author, body, bot = false, action = "created" }: NewComment): WebhookEvent {
    const thread = this.#thread(number);
    const login = bot && !author.endsWith("[bot]") ? `${author}[bot]` : author;
    const comment = addComment(this.#repo, number, login, body);
    if (action === "deleted") this.#repo.comments.delete(comment.id);
    return commentEvent(this.#repo, thread, comment, action);
  }

  #thread(number: number): Issue | Pull {
    const thread = this.#repo.threads.get(number);
    if (!thread) throw new Error(`${this.fullName} has no #${number}.`);
    return thread;
  }

  #openPull(number: number): Pull {
    const thread = this.#thread(number);
    if (thread.kind === "pull" && thread.state === "open") return thread;
    throw new Error(`${this.fullName}#${number} is not an open pull request.`);
  }

  #commitTree(
    branch: string,
    commit: Pick<GitCommit, "tree" | "parents" | "message">,
    login: string,
  ): string {
    const author = signatureOf(login);
    const { id } = writeCommit(this.#repo.git, { ...commit, author, committer: author });
    this.setBranch(branch, id);
    return id;
  }

  #toEdit(path: string, content: FileContent): TreeEdit {
    const blob = (data: string | Uint8Array): string => this.#repo.git.write("blob", Buffer.from(data));
    if (content === null) return { path, id: null };
    if (typeof content === "string" || content instanceof Uint8Array) return { path, id: blob(content) };
    if ("symlink" in content) return { path, mode: MODES.symlink, id: blob(content.symlink) };
    return { path, mode: MODES.executable, id: blob(content.executable) };
  }
}
