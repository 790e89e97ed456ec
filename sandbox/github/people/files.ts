import {
  commitAt,
  findCommit,
  type GitCommit,
  history,
  mergeBase,
  signatureOf,
  writeCommit,
} from "../git/commits.ts";
import { diffText } from "../git/diff.ts";
import { HEADS, isRefName } from "../git/store.ts";
import { findEntry, MODES, type TreeEdit, writeTree } from "../git/trees.ts";
import { pushEvent } from "../events/push.ts";
import { branchesOf, type Repo } from "../state.ts";
import { moveRef } from "../threads.ts";
import type { WebhookEvent } from "../webhooks.ts";

/** Null deletes a file. */
type FileContent = string | Uint8Array | { symlink: string } | { executable: string } | null;

export type Files = Readonly<Record<string, FileContent>>;

export interface NewCommit {
  readonly files: Files;
  readonly message?: string;
  readonly author?: string;
  /** The parent. Unless given it is the branch's head, or for a new branch the default branch's. */
  readonly from?: string;
}

/** What people do with git. */
export class RepoFiles {
  // Truly private, or a failed assertion would print the whole sandbox.
  readonly #repo: Repo;

  constructor(repo: Repo) {
    this.#repo = repo;
  }

  get fullName(): string {
    return this.repo.fullName;
  }

  get gitDir(): string {
    return this.repo.git.dir;
  }

  /** Returns the new commit's id. */
  commit(branch: string, commit: NewCommit): string {
    return this.push(branchRef(branch), commit);
  }

  setBranch(name: string, revision: string): void {
    moveRef(this.repo, branchRef(name), commitAt(this.repo.git, revision).id, this.repo.owner);
  }

  deleteBranch(name: string): void {
    moveRef(this.repo, HEADS + name, undefined, this.repo.owner);
  }

  /** The event for the branch's last move, whoever made it. */
  pushEvent(branch: string): WebhookEvent {
    const push = this.repo.pushes.get(HEADS + branch);
    if (!push) throw new Error(`${this.fullName} has never had a branch named "${branch}".`);
    return pushEvent(this.repo, HEADS + branch, push);
  }

  /** The names, sorted. */
  branches(): string[] {
    return branchesOf(this.repo).map(([name]) => name);
  }

  head(revision: string): string | undefined {
    return findCommit(this.repo.git, revision)?.id;
  }

  read(revision: string, path: string): string | undefined {
    return this.readBytes(revision, path)?.toString();
  }

  readBytes(revision: string, path: string): Buffer | undefined {
    const { git } = this.repo;
    const entry = findEntry(git, commitAt(git, revision).tree, path);
    return entry && entry.mode !== MODES.folder ? git.read(entry.id)?.content : undefined;
  }

  /** What `head` changed since it left `base`, as a unified diff. */
  diff(base: string, head: string): string {
    const { git } = this.repo;
    const from = commitAt(git, base).id;
    const to = commitAt(git, head).id;
    return diffText(git, mergeBase(git, from, to) ?? from, to);
  }

  /** Newest first. */
  log(revision: string): GitCommit[] {
    return history(this.repo.git, commitAt(this.repo.git, revision).id);
  }

  protected get repo(): Repo {
    return this.#repo;
  }

  protected push(ref: string, { files, message = "Update files", author, from }: NewCommit): string {
    const { git, owner, defaultBranch } = this.repo;
    const start = from ?? git.refs.get(ref) ?? git.refs.get(HEADS + defaultBranch);
    const parent = start === undefined ? undefined : commitAt(git, start);
    const edits = Object.entries(files).map(([path, content]) => this.#toEdit(path, content));
    const tree = writeTree(git, parent?.tree, edits);
    return this.pushTree(ref, { tree, parents: parent ? [parent.id] : [], message }, author ?? owner);
  }

  protected pushTree(
    ref: string,
    commit: Pick<GitCommit, "tree" | "parents" | "message">,
    by: string,
    author = by,
  ): string {
    const { id } = writeCommit(this.repo.git, {
      ...commit,
      author: signatureOf(author),
      committer: signatureOf(by),
    });
    moveRef(this.repo, ref, id, by);
    return id;
  }

  #toEdit(path: string, content: FileContent): TreeEdit {
    const blob = (data: string | Uint8Array): string => this.repo.git.write("blob", Buffer.from(data));
    if (content === null) return { path, id: null };
    if (typeof content === "string" || content instanceof Uint8Array) return { path, id: blob(content) };
    if ("symlink" in content) return { path, mode: MODES.symlink, id: blob(content.symlink) };
    return { path, mode: MODES.executable, id: blob(content.executable) };
  }
}

function branchRef(name: string): string {
  if (!isRefName(HEADS + name)) throw new Error(`Git allows no branch named "${name}".`);
  return HEADS + name;
}
