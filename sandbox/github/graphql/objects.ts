import { canSee } from "../access.ts";
import { commitAt } from "../git/commits.ts";
import type { GitObject, GitStore } from "../git/store.ts";
import { type Child, findEntry, MODES, readChildren } from "../git/trees.ts";
import type { Call } from "../route.ts";
import type { Json } from "../shapes/accounts.ts";
import { findRepo } from "../state.ts";
import { QueryError, requireAccess } from "./errors.ts";

const MAX_TEXT_BYTES = 512_000;
/** Like git, GitHub calls a file binary when it finds a NUL this early. */
const SNIFFED_BYTES = 8000;
const ENTRY_TYPES: Record<string, string> = { [MODES.folder]: "tree", [MODES.submodule]: "commit" };

export function repository({ world, caller }: Call, owner: string, name: string): Json {
  const repo = findRepo(world, owner, name);
  if (!repo || !canSee(caller, repo)) {
    throw new QueryError("NOT_FOUND", `Could not resolve to a Repository with the name '${owner}/${name}'.`);
  }
  const read = batchedReader(repo.git);
  return {
    object: async ({ oid, expression }: { oid?: string; expression?: string }) => {
      requireAccess(caller, repo, ["read", "contents"]);
      return objectNode(repo.git, await read(oid ?? expression ?? ""));
    },
  };
}

/** Sibling fields resolve in one tick, so all the objects of a query are read together. */
function batchedReader(git: GitStore): (name: string) => Promise<GitObject | undefined> {
  const names: string[] = [];
  const objects = Promise.resolve().then(() => git.readAll(names));
  return async (name) => {
    const at = names.push(name) - 1;
    return (await objects)[at];
  };
}

function objectNode(git: GitStore, object: GitObject | undefined): Json | null {
  if (!object) return null;
  const { id, type, content } = object;
  if (type === "commit") return commitNode(git, id);
  if (type === "blob") return blobNode(id, content);
  const entries = (): Json[] =>
    [...readChildren(git, id)].map(([name, child]) => entryNode(git, name, child));
  return { __typename: "Tree", oid: id, entries };
}

function commitNode(git: GitStore, id: string): Json {
  const { tree, message } = commitAt(git, id);
  return {
    __typename: "Commit",
    oid: id,
    message,
    tree: () => objectNode(git, git.read(tree)),
    // Unlike an expression, a missing file is an error.
    file: ({ path }: { path: string }) => {
      const child = findEntry(git, tree, path);
      if (!child) throw new QueryError("NOT_FOUND", `Could not resolve file for path '${path}'.`);
      return { ...entryNode(git, path.slice(path.lastIndexOf("/") + 1), child), path };
    },
  };
}

function entryNode(git: GitStore, name: string, { id, mode }: Child): Json {
  return {
    name,
    oid: id,
    mode: parseInt(mode, 8),
    type: ENTRY_TYPES[mode] ?? "blob",
    object: () => objectNode(git, git.read(id)),
  };
}

function blobNode(id: string, content: Buffer): Json {
  const isBinary = content.subarray(0, SNIFFED_BYTES).includes(0);
  return {
    __typename: "Blob",
    oid: id,
    byteSize: content.length,
    isBinary,
    isTruncated: !isBinary && content.length > MAX_TEXT_BYTES,
    text: isBinary ? null : content.toString("utf8", 0, MAX_TEXT_BYTES),
  };
}
