import type { GitStore } from "./store.ts";

export const MODES = {
  file: "100644",
  executable: "100755",
  folder: "040000",
  submodule: "160000",
  symlink: "120000",
} as const;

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

interface Child {
  readonly mode: string;
  readonly id: string;
}

export function listTree(git: GitStore, tree: string, recursive: boolean): TreeEntry[] {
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
  const children = new Map<string, Child>();
  for (let at = 0; at < content.length;) {
    const space = content.indexOf(" ", at);
    const end = content.indexOf(0, space);
    children.set(content.toString("utf8", space + 1, end), {
      mode: content.toString("utf8", at, space).padStart(6, "0"),
      id: content.toString("hex", end + 1, end + 21),
    });
    at = end + 21;
  }
  return children;
}

function serialise(children: ReadonlyMap<string, Child>): Buffer {
  const entries = [...children].map(([name, { mode, id }]) => ({
    // Git sorts a folder as if its name ended in a slash.
    key: Buffer.from(mode === MODES.folder ? `${name}/` : name),
    parts: [Buffer.from(`${mode.replace(/^0/, "")} ${name}\0`), Buffer.from(id, "hex")],
  }));
  return Buffer.concat(entries.sort((a, b) => a.key.compare(b.key)).flatMap(({ parts }) => parts));
}
