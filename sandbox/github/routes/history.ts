import { commitAt, findCommit } from "../git/commits.ts";
import { type Call, found, paged, type Reply, type Route } from "../route.ts";
import { commitJson } from "../shapes/git.ts";
import type { Repo } from "../state.ts";

export const historyRoutes: readonly Route[] = [
  { name: "GET /repos/{owner}/{repo}/commits", needs: ["read", "contents"], handle: listCommits },
];

function listCommits(call: Call, repo: Repo): Reply {
  const query = call.url.searchParams;
  const head = found(findCommit(repo.git, query.get("sha") ?? "HEAD"));
  const listed = repo.git.run(["--literal-pathspecs", "rev-list", head.id, "--", ...query.getAll("path")]);
  const ids = listed.toString().split("\n").filter(Boolean);
  return paged(call, ids, (id) => commitJson(repo, commitAt(repo.git, id)));
}
