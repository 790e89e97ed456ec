import type { Purpose } from "./failures.ts";
import type { Commit, Comparison, NewCommit } from "./github.ts";
import type { Remote } from "./remote.ts";
import type { GitHubSnapshot } from "./snapshot.ts";
import { MODES, type TreeFile } from "./trees.ts";

interface ComparedFile {
  readonly filename: string;
  readonly previous_filename?: string;
  readonly status: string;
}

type TreeEntry = { path: string; mode: (typeof MODES)[keyof typeof MODES]; type: "blob" } & (
  { content: string } | { sha: string | null }
);

/** GitHub lists no more than this, and does not say whether there were more. */
const MAX_COMPARED_FILES = 300;

export async function compare({ api, at, title }: Remote, base: string, tip: string): Promise<Comparison> {
  let mergeBase = "";
  let paths: string[] | undefined;
  const purpose: Purpose = { to: `compare two commits of ${title}`, needs: "Contents: read" };
  const commits = await api.allPages(purpose, async (request, page) => {
    const { data, headers } = await request("GET /repos/{owner}/{repo}/compare/{basehead}", {
      ...at,
      ...page,
      basehead: `${base}...${tip}`,
    });
    mergeBase = data.merge_base_commit.sha;
    if (page.page === 1) paths = allPaths(data.files);
    return { data: data.commits, headers };
  });
  return {
    mergeBase,
    commits: commits.map(({ sha, commit, parents }) => ({
      id: sha,
      tree: commit.tree.sha,
      parents: parents.map((parent) => parent.sha),
      message: commit.message,
    })),
    ...(paths && { paths }),
  };
}

function allPaths(files: readonly ComparedFile[] | undefined): string[] | undefined {
  if (!files || files.length >= MAX_COMPARED_FILES) return undefined;
  const paths = files.flatMap(({ filename, previous_filename = filename, status }) =>
    status === "renamed" ? [previous_filename, filename] : [filename],
  );
  return [...new Set(paths)];
}

/** Both writes may be repeated: an object that no branch points at is never seen. */
export async function commit(
  { api, at, title }: Remote,
  base: GitHubSnapshot,
  wanted: NewCommit,
): Promise<Commit> {
  const purpose: Purpose = { to: `commit to ${title}`, needs: "Contents: write" };
  const [existing, source] = await Promise.all([
    base.find(wanted.writes.map(({ path }) => path)),
    api.call(purpose, (request) =>
      request("GET /repos/{owner}/{repo}/git/commits/{commit_sha}", { ...at, commit_sha: wanted.filesFrom }),
    ),
  ]);
  const entries = treeEntries(wanted, existing);
  // GitHub refuses a tree with no entries, and without `base_tree` it would drop every other file.
  const written =
    entries.length === 0
      ? undefined
      : await api.call(purpose, (request) =>
          request("POST /repos/{owner}/{repo}/git/trees", {
            ...at,
            base_tree: source.data.tree.sha,
            tree: entries,
          }),
        );
  const tree = written?.data.sha ?? source.data.tree.sha;
  const message = wanted.message(tree);
  // With no author or committer given, GitHub signs the commit.
  const { data } = await api.call(purpose, (request) =>
    request("POST /repos/{owner}/{repo}/git/commits", { ...at, tree, message, parents: [...wanted.parents] }),
  );
  return { id: data.sha, tree, parents: wanted.parents, message };
}

function treeEntries({ writes, stored }: NewCommit, existing: readonly TreeFile[]): TreeEntry[] {
  const entries = new Map<string, TreeEntry>();
  for (const [path, file] of stored ?? []) {
    entries.set(path, { path, mode: MODES[file?.kind ?? "file"], type: "blob", sha: file?.id ?? null });
  }
  // A path that is both stored and written gets the written text.
  for (const { path, text } of writes) {
    const replaced = stored?.get(path) ?? existing.find((file) => file.path === path);
    entries.set(path, { path, mode: MODES[replaced?.kind ?? "file"], type: "blob", content: text });
  }
  return [...entries.values()];
}
