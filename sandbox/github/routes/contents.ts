import { posix } from "node:path";
import { findCommit } from "../git/commits.ts";
import { findEntry, listTree, MODES } from "../git/trees.ts";
import { type Call, found, ok, Refusal, type Reply, type Route } from "../route.ts";
import { apiUrl, type Json, webUrl } from "../shapes/accounts.ts";
import { base64 } from "../shapes/git.ts";
import type { Repo } from "../state.ts";

const MAX_INLINE_BYTES = 1024 * 1024;
const FILE_MODES: readonly string[] = [MODES.file, MODES.executable];
const TYPES: Record<string, string> = { [MODES.folder]: "dir", [MODES.symlink]: "symlink" };

export const contentRoutes: readonly Route[] = [
  { name: "GET /repos/{owner}/{repo}/contents/{path}", needs: ["read", "contents"], handle: getContents },
];

function getContents({ url, param, accept }: Call, repo: Repo): Reply {
  const { git, world } = repo;
  const ref = url.searchParams.get("ref") ?? repo.defaultBranch;
  const commit = findCommit(git, ref);
  if (!commit) throw new Refusal(404, `No commit found for the ref ${ref}`);
  const path = param("path").replace(/\/$/, "");
  let entry = found(findEntry(git, commit.tree, path));

  if (entry.mode === MODES.folder) {
    const children = listTree(git, entry.id, false).slice(0, world.limits.folderEntries);
    return ok(
      children.map(({ path: name, mode, sha, size = 0 }) => ({
        ...entryJson(repo, posix.join(path, name), sha, size),
        type: TYPES[mode] ?? "file",
      })),
    );
  }
  if (entry.mode === MODES.symlink) {
    // A link to a plain file of the repository is followed, and any other is described.
    const link = found(git.read(entry.id)).content;
    const target = link.toString();
    const linked = findEntry(git, commit.tree, posix.join(posix.dirname(path), target));
    if (!linked || target.startsWith("/") || !FILE_MODES.includes(linked.mode)) {
      return ok({ ...entryJson(repo, path, entry.id, link.length), type: "symlink", target });
    }
    entry = linked;
  }
  const { content } = found(git.read(entry.id));
  if (accept.includes(".raw")) return ok(content);
  const inline = content.length <= MAX_INLINE_BYTES;
  return ok({
    ...entryJson(repo, path, entry.id, content.length),
    type: "file",
    encoding: inline ? "base64" : "none",
    content: inline ? base64(content) : "",
  });
}

function entryJson(repo: Repo, path: string, sha: string, size: number): Json {
  const self = apiUrl(repo, `/contents/${encodeURIComponent(path)}`);
  const git = apiUrl(repo, `/git/blobs/${sha}`);
  const html = webUrl(`${repo.fullName}/blob/HEAD/${encodeURIComponent(path)}`);
  const urls = { url: self, git_url: git, html_url: html, download_url: null, _links: { self, git, html } };
  return { name: posix.basename(path), path, sha, size, ...urls };
}
