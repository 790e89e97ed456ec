import { canSee } from "../access.ts";
import type { GitObject, GitStore } from "../git/store.ts";
import type { Call } from "../route.ts";
import type { Json } from "../shapes/accounts.ts";
import { findRepo } from "../state.ts";
import { QueryError, requireAccess } from "./errors.ts";

const MAX_TEXT_BYTES = 512_000;
/** Like git, GitHub calls a file binary when it finds a NUL this early. */
const SNIFFED_BYTES = 8000;

export function repository({ world, caller }: Call, owner: string, name: string): Json {
  const repo = findRepo(world, owner, name);
  if (!repo || !canSee(caller, repo)) {
    throw new QueryError("NOT_FOUND", `Could not resolve to a Repository with the name '${owner}/${name}'.`);
  }
  const read = batchedReader(repo.git);
  return {
    object: async ({ oid, expression }: { oid?: string; expression?: string }) => {
      requireAccess(caller, repo, ["read", "contents"]);
      const object = await read(oid ?? expression ?? "");
      return object ? objectNode(object) : null;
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

function objectNode({ id, type, content }: GitObject): Json {
  const isBinary = content.subarray(0, SNIFFED_BYTES).includes(0);
  return {
    __typename: type.charAt(0).toUpperCase() + type.slice(1),
    oid: id,
    byteSize: content.length,
    isBinary,
    isTruncated: !isBinary && content.length > MAX_TEXT_BYTES,
    text: isBinary ? null : content.toString("utf8", 0, MAX_TEXT_BYTES),
  };
}
