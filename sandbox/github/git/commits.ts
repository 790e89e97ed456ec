import { ancestry, isChain, nearestShared } from "./ancestry.ts";
import type { GitObject, GitStore } from "./store.ts";

export interface Signature {
  readonly name: string;
  readonly email: string;
  readonly date: string;
}

export interface GitCommit {
  readonly id: string;
  readonly tree: string;
  readonly parents: readonly string[];
  readonly author: Signature;
  readonly committer: Signature;
  readonly message: string;
}

export function signatureOf(login: string): Signature {
  return { name: login, email: `${login}@users.noreply.github.com`, date: new Date().toISOString() };
}

export function writeCommit(git: GitStore, commit: Omit<GitCommit, "id">): GitCommit {
  const lines = [
    `tree ${commit.tree}`,
    ...commit.parents.map((parent) => `parent ${parent}`),
    `author ${formatSignature(commit.author)}`,
    `committer ${formatSignature(commit.committer)}`,
    "",
    commit.message,
  ];
  return commitAt(git, git.write("commit", Buffer.from(lines.join("\n"))));
}

export function findCommit(git: GitStore, revision: string): GitCommit | undefined {
  const object = git.read(revision);
  return object?.type === "commit" ? parseCommit(object) : undefined;
}

export function commitAt(git: GitStore, revision: string): GitCommit {
  const commit = findCommit(git, revision);
  if (!commit) throw new Error(`"${revision}" names no commit in ${git.dir}.`);
  return commit;
}

/** The commits that `head` has and `base` lacks, newest first. Both are ids. */
export function history(git: GitStore, head: string, base?: string): GitCommit[] {
  if (!git.borrows) {
    const known = base === undefined ? undefined : ancestryOf(git, base);
    const commits = [...ancestryOf(git, head).values()].filter(({ id }) => !known?.has(id));
    if (isChain(commits)) return commits;
  }
  const range = base === undefined ? head : `${base}..${head}`;
  const ids = git.run(["rev-list", "--topo-order", range]).toString().split("\n").filter(Boolean);
  return git.readAll(ids).flatMap((object) => (object ? [parseCommit(object)] : []));
}

/** Undefined when the two share no history. */
export function mergeBase(git: GitStore, base: string, head: string): string | undefined {
  if (base === head || commitAt(git, head).parents.includes(base)) return base;
  if (!git.borrows) {
    const candidates = nearestShared(ancestryOf(git, base), ancestryOf(git, head));
    if (candidates.length <= 1) return candidates[0];
  }
  return idFrom(git, ["merge-base", base, head]);
}

/** The tree of a merge, or undefined when it conflicts. */
export function mergeTrees(git: GitStore, base: string, head: string): string | undefined {
  if (mergeBase(git, base, head) === base) return commitAt(git, head).tree;
  return idFrom(git, ["merge-tree", "--write-tree", base, head]);
}

function ancestryOf(git: GitStore, head: string): ReadonlyMap<string, GitCommit> {
  return ancestry(head, (id) => commitAt(git, id));
}

/** These commands exit with 1 when there is no answer. */
function idFrom(git: GitStore, args: readonly string[]): string | undefined {
  try {
    return git.run(args).toString().trim();
  } catch (error) {
    if (error instanceof Error && "status" in error && error.status === 1) return undefined;
    throw error;
  }
}

function parseCommit({ id, content }: GitObject): GitCommit {
  const text = content.toString();
  const blank = text.indexOf("\n\n");
  const headers = text.slice(0, blank).split("\n");
  const values = (key: string): string[] =>
    headers.filter((line) => line.startsWith(`${key} `)).map((line) => line.slice(key.length + 1));
  return {
    id,
    tree: values("tree").join(),
    parents: values("parent"),
    author: parseSignature(values("author").join()),
    committer: parseSignature(values("committer").join()),
    // GitHub drops the newlines that end a message.
    message: text.slice(blank + 2).trimEnd(),
  };
}

function formatSignature({ name, email, date }: Signature): string {
  return `${name} <${email}> ${Math.floor(Date.parse(date) / 1000)} +0000`;
}

function parseSignature(line: string): Signature {
  const [, name = "", email = "", seconds = "0"] = /^(.*?) ?<(.*)> (\d+)/.exec(line) ?? [];
  return { name, email, date: timestamp(Number(seconds) * 1000) };
}

/** GitHub's times have whole seconds. */
export function timestamp(milliseconds = Date.now()): string {
  return new Date(milliseconds).toISOString().replace(/\.\d+Z$/, "Z");
}
