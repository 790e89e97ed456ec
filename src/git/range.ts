import type { ChangeListing, ListedFile } from "../change/change.ts";
import { Failure } from "../failure.ts";
import { commitSnapshot } from "./commit-snapshot.ts";
import { askGit, git, GitFailure } from "./git.ts";

const STATUSES: Readonly<Record<string, ListedFile["status"]>> = { A: "added", D: "removed", R: "renamed" };
const MAX_COMMITS = 250;

/** What `head` changed since it left `base`, as a pull request would show it. */
export async function listRange(repository: string, base: string, head: string): Promise<ChangeListing> {
  await requireRepository(repository);
  const [baseId, headId] = await Promise.all([resolve(repository, base), resolve(repository, head)]);
  const mergeBase = (await askGit(repository, ["merge-base", baseId, headId]))?.trim();
  if (!mergeBase) {
    const repair = (await shallowHint(repository)) ?? "Choose a base that the head branched from.";
    throw new Failure(`"${base}" and "${head}" have no commit in common. ${repair}`);
  }

  const [files, commitMessages] = await Promise.all([
    listFiles(repository, mergeBase, headId),
    messagesOf(repository, `${mergeBase}..${headId}`),
  ]);
  const [title = "", ...body] = (commitMessages[0] ?? "").split("\n");
  return {
    title,
    body: body.join("\n").trim(),
    labels: [],
    commitMessages: commitMessages.slice(1),
    files,
    unlistedFiles: 0,
    before: commitSnapshot(repository, mergeBase),
    after: commitSnapshot(repository, headId),
  };
}

export async function requireRepository(folder: string): Promise<void> {
  try {
    await git(folder, ["rev-parse", "--git-dir"]);
  } catch (error) {
    if (!(error instanceof GitFailure)) throw error;
    throw new Failure(
      `"${folder}" is not a git repository that can be read. Point --source at a clone.\n${error.message}`,
    );
  }
}

export async function resolve(repository: string, revision: string): Promise<string> {
  const id = await askGit(repository, ["rev-parse", "--verify", "--end-of-options", `${revision}^{commit}`]);
  if (id) return id.trim();
  const repair = (await shallowHint(repository)) ?? "Name a branch, a tag or a commit, or fetch it first.";
  throw new Failure(`The revision "${revision}" is not in "${repository}". ${repair}`);
}

async function shallowHint(repository: string): Promise<string | undefined> {
  const isShallow = (await askGit(repository, ["rev-parse", "--is-shallow-repository"]))?.trim() === "true";
  return isShallow
    ? "This is a shallow clone, which lacks older commits. Run `git fetch --unshallow`, or check out with `fetch-depth: 0`."
    : undefined;
}

/** Oldest first. */
async function messagesOf(repository: string, range: string): Promise<string[]> {
  const args = [
    "rev-list",
    "--reverse",
    `--max-count=${MAX_COMMITS}`,
    "--no-commit-header",
    "--format=%B%x00",
    range,
  ];
  const output = await git(repository, args);
  return output
    .toString()
    .split("\0")
    .map((message) => message.trim())
    .filter(Boolean);
}

async function listFiles(repository: string, before: string, after: string): Promise<ListedFile[]> {
  const diff = ["diff-tree", "-r", "--ignore-submodules", before, after];
  // Renames and patches need file contents, and a partial clone may lack some. The rest is still listed.
  const [renamed, patchText] = await Promise.all([
    askGit(repository, [...diff, "-M", "-z", "--name-status"]),
    askGit(repository, [...diff, "-M", "-p"]),
  ]);
  const fields = (renamed ?? (await git(repository, [...diff, "-z", "--name-status"])).toString()).split(
    "\0",
  );
  const patches = patchText?.split(/(?:^|\n)diff --git [^\n]*/).slice(1) ?? [];

  const files: ListedFile[] = [];
  for (let at = 0, patchAt = 0; at < fields.length - 1;) {
    const letter = fields[at++]?.[0] ?? "";
    const previousPath = fields[at++] ?? "";
    const path = letter === "R" ? (fields[at++] ?? "") : previousPath;
    // A file that becomes a link, or the reverse, is printed as two patches.
    const patch = letter === "T" ? undefined : hunksIn(patches[patchAt]);
    patchAt += letter === "T" ? 2 : 1;
    files.push({ path, previousPath, status: STATUSES[letter] ?? "modified", patch });
  }
  return files;
}

function hunksIn(patch: string | undefined): string | undefined {
  if (patch === undefined) return undefined;
  const start = patch.indexOf("\n@@ ");
  if (start >= 0) return patch.slice(start + 1).replace(/\n$/, "");
  return /^Binary files /m.test(patch) ? undefined : "";
}
