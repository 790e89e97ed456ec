import { findCommit } from "./commits.ts";
import type { GitStore } from "./store.ts";
import { type Child, MODES, parseChildren, serialise } from "./tree-format.ts";

export { MODES };

export interface TreeEntry {
  readonly path: string;
  readonly mode: string;
  readonly type: string;
  readonly sha: string;
  readonly size?: number;
}

export interface TreeEdit {
  readonly path: string;
  /** Undefined keeps the mode that the file has. */
  readonly mode?: string;
  /** Null deletes. */
  readonly id: string | null;
}

/** `id` names a tree or a commit. */
export function listTree(git: GitStore, id: string, recursive: boolean): TreeEntry[] {
  if (git.borrows) return listWithGit(git, id, recursive);
  return walkTree(git, findCommit(git, id)?.tree ?? id, recursive);
}

function walkTree(git: GitStore, tree: string, recursive: boolean, prefix = ""): TreeEntry[] {
  return [...readChildren(git, tree)].flatMap(([name, { mode, id }]): TreeEntry[] => {
    const entry = { path: prefix + name, mode, sha: id };
    if (mode === MODES.submodule) return [{ ...entry, type: "commit" }];
    if (mode !== MODES.folder) return [{ ...entry, type: "blob", size: git.read(id)?.content.length }];
    return [{ ...entry, type: "tree" }, ...(recursive ? walkTree(git, id, true, `${entry.path}/`) : [])];
  });
}

function listWithGit(git: GitStore, tree: string, recursive: boolean): TreeEntry[] {
  const output = git.run(["ls-tree", "-l", "-z", ...(recursive ? ["-r", "-t"] : []), tree]).toString();
  return [...output.matchAll(/(\d+) (\w+) (\w+) +(\S+)\t([^\0]+)\0/g)].map(
    ([, mode = "", type = "", sha = "", size, path = ""]) => ({
      path,
      mode,
      type,
      sha,
      ...(type === "blob" && { size: Number(size) }),
    }),
  );
}

export function findEntry(git: GitStore, tree: string, path: string): Child | undefined {
  let entry: Child | undefined = { mode: MODES.folder, id: tree };
  for (const name of path.split("/").filter(Boolean)) {
    entry = entry?.mode === MODES.folder ? readChildren(git, entry.id).get(name) : undefined;
  }
  return entry;
}

/** Without a `base`, the tree holds the edits and nothing else. */
export function writeTree(git: GitStore, base: string | undefined, edits: readonly TreeEdit[]): string {
  return git.write("tree", serialise(editChildren(git, base, edits)));
}

function editChildren(
  git: GitStore,
  base: string | undefined,
  edits: readonly TreeEdit[],
): Map<string, Child> {
  const children = base === undefined ? new Map<string, Child>() : readChildren(git, base);
  const nested = new Map<string, TreeEdit[]>();
  for (const edit of edits) {
    const [name = "", ...rest] = edit.path.split("/");
    const old = children.get(name)?.mode;
    if (rest.length > 0) {
      const siblings = nested.get(name) ?? [];
      siblings.push({ ...edit, path: rest.join("/") });
      nested.set(name, siblings);
    } else if (edit.id === null) children.delete(name);
    else
      children.set(name, { id: edit.id, mode: edit.mode ?? (old === MODES.executable ? old : MODES.file) });
  }
  for (const [name, inner] of nested) {
    const old = children.get(name);
    const folder = editChildren(git, old?.mode === MODES.folder ? old.id : undefined, inner);
    if (folder.size === 0) children.delete(name);
    else children.set(name, { mode: MODES.folder, id: git.write("tree", serialise(folder)) });
  }
  return children;
}

function readChildren(git: GitStore, tree: string): Map<string, Child> {
  const content = git.read(tree)?.content;
  if (!content) throw new Error(`The tree ${tree} is missing from ${git.dir}.`);
  return parseChildren(content);
}
