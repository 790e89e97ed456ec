import type { Remote } from "./remote.ts";

export async function lastCommitAt(
  { api, at, title }: Remote,
  revision: string,
  path: string,
): Promise<string | undefined> {
  const { data } = await api.call(
    { to: `read a page's history in ${title}`, needs: "Contents: read" },
    (request) => request("GET /repos/{owner}/{repo}/commits", { ...at, sha: revision, path, per_page: 1 }),
  );
  return data[0]?.commit.committer?.date;
}
