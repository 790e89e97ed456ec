import { z } from "zod";
import { loginOf } from "../access.ts";
import { commitAt, findCommit, signatureOf, writeCommit } from "../git/commits.ts";
import { type GitObject, OBJECT_ID } from "../git/store.ts";
import { findEntry, listTree, MODES, type TreeEdit, writeTree } from "../git/trees.ts";
import { bodyOf, type Call, created, found, ok, Refusal, type Reply, type Route } from "../route.ts";
import { apiUrl, type Json, nodeId } from "../shapes/accounts.ts";
import { base64, gitCommitJson, WEB_FLOW } from "../shapes/git.ts";
import type { Repo } from "../state.ts";

const NewEntry = z.object({
  path: z.string(),
  mode: z.enum(MODES),
  type: z.enum(["blob", "tree", "commit"]).optional(),
  sha: z.string().nullish(),
  content: z.string().optional(),
});
const NewTree = z.object({ base_tree: z.string().optional(), tree: z.array(NewEntry) });
const Person = z.object({
  name: z.string(),
  email: z.string(),
  date: z.iso.datetime({ offset: true }).optional(),
});
const NewCommit = z.object({
  message: z.string(),
  tree: z.string(),
  parents: z.array(z.string()).default([]),
  author: Person.optional(),
  committer: Person.optional(),
  signature: z.string().optional(),
});

export const objectRoutes: readonly Route[] = [
  { name: "GET /repos/{owner}/{repo}/git/blobs/{file_sha}", needs: ["read", "contents"], handle: getBlob },
  { name: "GET /repos/{owner}/{repo}/git/trees/{tree_sha}", needs: ["read", "contents"], handle: getTree },
  { name: "POST /repos/{owner}/{repo}/git/trees", needs: ["write", "contents"], handle: createTree },
  {
    name: "GET /repos/{owner}/{repo}/git/commits/{commit_sha}",
    needs: ["read", "contents"],
    handle: getCommit,
  },
  { name: "POST /repos/{owner}/{repo}/git/commits", needs: ["write", "contents"], handle: createCommit },
];

function getBlob({ param, accept }: Call, repo: Repo): Reply {
  const sha = param("file_sha");
  if (!OBJECT_ID.test(sha)) {
    throw new Refusal(422, "The sha parameter must be exactly 40 characters and contain only [0-9a-f].");
  }
  const { content } = found(objectById(repo, "blob", sha));
  if (accept.includes(".raw")) return ok(content);
  return ok({
    sha,
    node_id: nodeId("Blob", sha),
    url: apiUrl(repo, `/git/blobs/${sha}`),
    size: content.length,
    encoding: "base64",
    content: base64(content),
  });
}

function getTree({ param, url }: Call, repo: Repo): Reply {
  const object = found(repo.git.read(param("tree_sha")));
  if (object.type === "blob") {
    throw new Refusal(422, "Invalid object requested. SHA must identify a commit or a tree.");
  }
  // Any value turns recursion on, even "false". Asked for a commit, GitHub answers with the commit's id.
  return ok(treeJson(repo, object.id, url.searchParams.has("recursive")));
}

function createTree(call: Call, repo: Repo): Reply {
  const { base_tree: baseName, tree } = bodyOf(call, NewTree);
  if (tree.length === 0) throw new Refusal(422, "Invalid tree info");
  const base = baseName === undefined ? undefined : baseTree(repo, baseName);
  const edits = tree.map((entry) => toEdit(repo, base, entry));
  return created(treeJson(repo, writeTree(repo.git, base, edits), false));
}

function baseTree(repo: Repo, sha: string): string {
  if (objectById(repo, "commit", sha)) return commitAt(repo.git, sha).tree;
  if (objectById(repo, "tree", sha)) return sha;
  throw new Refusal(422, "base_tree is not a valid tree oid");
}

function toEdit(repo: Repo, base: string | undefined, entry: z.infer<typeof NewEntry>): TreeEdit {
  const { path, mode, sha, content } = entry;
  if (path.startsWith("/")) throw new Refusal(422, "tree.path cannot start with a slash");
  if (path.split("/").some((part) => /^(|\.|\.\.|\.git)$|\0/i.test(part))) {
    throw new Refusal(422, "tree.path contains a malformed path component");
  }
  if ((sha === undefined) === (content === undefined)) {
    throw new Refusal(
      422,
      "Must supply either tree.sha or tree.content. Request will be rejected if both are present.",
    );
  }
  if (sha === null) {
    if (base === undefined || !findEntry(repo.git, base, path))
      throw new Refusal(422, "GitRPC::BadObjectState");
    return { path, id: null };
  }
  const id = sha ?? repo.git.write("blob", Buffer.from(content ?? ""));
  const type = mode === MODES.folder ? "tree" : "blob";
  const valid = mode === MODES.submodule ? OBJECT_ID.test(id) : objectById(repo, type, id) !== undefined;
  if (!valid) throw new Refusal(422, `tree.sha ${id} is not a valid ${type}`);
  return { path, mode, id };
}

function treeJson(repo: Repo, sha: string, recursive: boolean): Json {
  const { treeEntries, treeBytes } = repo.world.limits;
  const entries = listTree(repo.git, sha, recursive);
  const tree: Json[] = [];
  let bytes = 0;
  for (const entry of entries) {
    const url = entry.type === "commit" ? undefined : apiUrl(repo, `/git/${entry.type}s/${entry.sha}`);
    bytes += JSON.stringify(entry).length;
    if (recursive && (tree.length === treeEntries || bytes > treeBytes)) break;
    tree.push({ ...entry, url });
  }
  return { sha, url: apiUrl(repo, `/git/trees/${sha}`), tree, truncated: tree.length < entries.length };
}

function getCommit({ param }: Call, repo: Repo): Reply {
  const sha = param("commit_sha");
  return ok(gitCommitJson(repo, found(OBJECT_ID.test(sha) ? findCommit(repo.git, sha) : undefined)));
}

function createCommit(call: Call, repo: Repo): Reply {
  const { message, tree, parents, ...custom } = bodyOf(call, NewCommit);
  if (!objectById(repo, "tree", tree)) throw new Refusal(422, "Tree SHA does not exist");
  if (!parents.every((parent) => objectById(repo, "commit", parent))) {
    throw new Refusal(422, "Parent SHA does not exist or is not a commit object");
  }
  const signed = call.caller.kind === "installation" && Object.keys(custom).length === 0;
  const author = { ...signatureOf(loginOf(call.caller)), ...custom.author };
  const committer = { ...author, ...(signed ? WEB_FLOW : custom.committer) };
  return created(gitCommitJson(repo, writeCommit(repo.git, { message, tree, parents, author, committer })));
}

/** Where GitHub wants an id, a branch's name does not do. */
function objectById(repo: Repo, type: string, id: string): GitObject | undefined {
  const object = OBJECT_ID.test(id) ? repo.git.read(id) : undefined;
  return object?.type === type ? object : undefined;
}
