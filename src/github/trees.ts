import { posix } from "node:path";
import type { FileEntry } from "../files/snapshot.ts";
import { absentOn } from "./failures.ts";
import { GitHubFailure } from "./github.ts";
import type { Remote } from "./remote.ts";

export interface TreeFile extends FileEntry {
  readonly id: string;
}

export const MODES = { file: "100644", executable: "100755", symlink: "120000" } as const;

/** Lists `tree`, which is a tree's id or `revision:folder`, giving paths below `folder`. */
export async function listTree(
  remote: Remote,
  tree: string,
  folder: string,
  depth: "shallow" | "deep",
): Promise<TreeFile[]> {
  const whole = await getTree(remote, tree, depth);
  const { entries, truncated } =
    whole.truncated && depth === "deep" ? await getTree(remote, tree, "shallow") : whole;
  if (truncated) {
    const message = `The folder "${folder}" in ${remote.title} has more files than GitHub will list. Split it up.`;
    throw new GitHubFailure("rejected", message);
  }
  let files = entries
    .filter(({ type }) => type === "blob")
    .map(({ path, mode, sha, size = 0 }) => ({
      path: posix.join(folder, path),
      kind: kindOf(mode),
      size,
      id: sha,
    }));
  // A tree too large for one answer is listed a subfolder at a time.
  for (const { path, sha } of entries.filter(({ type }) => whole.truncated && type === "tree")) {
    files = files.concat(await listTree(remote, sha, posix.join(folder, path), "deep"));
  }
  return files;
}

interface Tree {
  readonly entries: readonly { path: string; mode: string; type: string; sha: string; size?: number }[];
  readonly truncated: boolean;
}

async function getTree({ api, at, title }: Remote, tree: string, depth: "shallow" | "deep"): Promise<Tree> {
  const found = await api
    .call({ to: `list the files of ${title}`, needs: "Contents: read" }, (request) =>
      request("GET /repos/{owner}/{repo}/git/trees/{tree_sha}", {
        ...at,
        tree_sha: tree,
        ...(depth === "deep" && { recursive: "1" }),
      }),
    )
    // No such folder, an empty repository, and a path that is not a folder.
    .catch(absentOn(404, 409, 422));
  return { entries: found?.data.tree ?? [], truncated: found?.data.truncated ?? false };
}

function kindOf(mode: string): FileEntry["kind"] {
  if (mode === MODES.symlink) return "symlink";
  return mode === MODES.executable ? "executable" : "file";
}
