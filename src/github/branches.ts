import { commit, compare } from "./commits.ts";
import { absentOn, isRefusal } from "./failures.ts";
import { GitHubFailure, type Branches } from "./github.ts";
import type { Remote } from "./remote.ts";
import type { GitHubSnapshot } from "./snapshot.ts";

const HEADS = "refs/heads/";
const EMPTY_REPOSITORY = 409;

export function branchesOf(remote: Remote, snapshot: (revision: string) => GitHubSnapshot): Branches {
  return {
    head: (name) => head(remote, name),
    list: (prefix) => list(remote, prefix),
    compare: (base, tip) => compare(remote, base, tip),
    entries: async (revision, paths) =>
      new Map((await snapshot(revision).find(paths)).map(({ path, id, kind }) => [path, { id, kind }])),
    commit: (wanted) => commit(remote, snapshot(wanted.filesFrom), wanted),
    advance: (name, from, to) => advance(remote, name, from, to),
  };
}

/** The branches endpoint is no use here: it redirects from a branch's old name to its new one. */
async function head({ api, at, title }: Remote, name: string): Promise<string | undefined> {
  const found = await api
    .call({ to: `look up a branch of ${title}`, needs: "Contents: read" }, (request) =>
      request("GET /repos/{owner}/{repo}/git/ref/{ref}", { ...at, ref: `heads/${name}` }),
    )
    .catch(absentOn(404, EMPTY_REPOSITORY));
  return found?.data.ref === HEADS + name ? found.data.object.sha : undefined;
}

async function list({ api, at, title }: Remote, prefix: string): Promise<Map<string, string>> {
  const found = await api
    .call({ to: `list the branches of ${title}`, needs: "Contents: read" }, (request) =>
      request("GET /repos/{owner}/{repo}/git/matching-refs/{ref}", { ...at, ref: `heads/${prefix}` }),
    )
    .catch(absentOn(EMPTY_REPOSITORY));
  const refs = found?.data.filter(({ ref }) => ref.startsWith(HEADS + prefix));
  return new Map(refs?.map(({ ref, object }) => [ref.slice(HEADS.length), object.sha]));
}

async function advance(remote: Remote, name: string, from: string | undefined, to: string): Promise<boolean> {
  const { api, at, title } = remote;
  /** Undefined while the branch is still where it was. */
  const outcome = async (): Promise<boolean | undefined> => {
    const now = await head(remote, name);
    return now === from ? undefined : now === to;
  };
  try {
    return await api.writeOnce(
      { to: `write the branch ${name} in ${title}`, needs: "Contents: write" },
      async (request) => {
        await (from === undefined
          ? request("POST /repos/{owner}/{repo}/git/refs", { ...at, ref: HEADS + name, sha: to })
          : request("PATCH /repos/{owner}/{repo}/git/refs/{ref}", {
              ...at,
              ref: `heads/${name}`,
              sha: to,
              force: false,
            }));
        return true;
      },
      outcome,
    );
  } catch (error) {
    if (!(error instanceof GitHubFailure && isRefusal(error, 404, 409, 422))) throw error;
    const moved = await outcome();
    if (moved !== undefined) return moved;
    const repair =
      "Check that no rule protects it, and that no other branch's name is a folder of it, or inside it.";
    throw new GitHubFailure("rejected", `${error.message} ${repair}`);
  }
}
