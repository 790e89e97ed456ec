import { belongs, canPush, notAccessible } from "../access.ts";
import { commitAt, findCommit, history, mergeBase } from "../git/commits.ts";
import { diffFiles } from "../git/diff.ts";
import { type Call, found, ok, paged, Refusal, type Reply, type Route } from "../route.ts";
import { apiUrl, fill, repoJson, userJson, webUrl } from "../shapes/accounts.ts";
import { commitJson, fileJson } from "../shapes/git.ts";
import { branchesOf, type Repo, roleOf } from "../state.ts";

const LEGACY_PERMISSIONS = {
  read: "read",
  triage: "read",
  write: "write",
  maintain: "write",
  admin: "admin",
};

export const repoRoutes: readonly Route[] = [
  { name: "GET /repos/{owner}/{repo}", needs: ["read", "metadata"], handle: getRepo },
  {
    name: "GET /repos/{owner}/{repo}/collaborators/{username}/permission",
    needs: ["read", "metadata"],
    handle: getPermission,
  },
  { name: "GET /repos/{owner}/{repo}/branches", needs: ["read", "contents"], handle: listBranches },
  { name: "GET /repos/{owner}/{repo}/compare/{basehead}", needs: ["read", "contents"], handle: compare },
];

function getRepo(_call: Call, repo: Repo): Reply {
  return ok({ ...repoJson(repo), ...fill("network_count subscribers_count", 0) });
}

function getPermission({ world, caller, param }: Call, repo: Repo): Reply {
  if (caller.kind === "user" && !canPush(roleOf(repo, caller.login))) {
    throw new Refusal(403, "Must have push access to view collaborator permission.");
  }
  if (!belongs(caller, repo)) throw notAccessible();
  const login = param("username");
  const role = roleOf(repo, login) ?? (repo.isPrivate ? undefined : "read");
  const role_name = role ?? "";
  const user = { ...userJson(world, login), role_name };
  return ok({ permission: role ? LEGACY_PERMISSIONS[role] : "none", role_name, user });
}

function listBranches(call: Call, repo: Repo): Reply {
  return paged(call, branchesOf(repo), ([name, sha]) => ({
    name,
    commit: { sha, url: apiUrl(repo, `/commits/${sha}`) },
    protected: false,
  }));
}

function compare(call: Call, repo: Repo): Reply {
  const { git, world } = repo;
  const [baseName = "", headName = ""] = call.param("basehead").split("...");
  const base = found(findCommit(git, baseName));
  const head = found(findCommit(git, headName));
  const fork = mergeBase(git, base.id, head.id);
  if (fork === undefined) throw new Refusal(404, `No common ancestor between ${baseName} and ${headName}.`);
  const ahead = fork === head.id ? [] : history(git, head.id, base.id).reverse();
  const behind = fork === base.id ? 0 : history(git, base.id, head.id).length;

  const query = call.url.searchParams;
  const { body: commits, headers } =
    query.has("page") || query.has("per_page")
      ? paged(call, ahead, (commit) => commitJson(repo, commit))
      : ok(ahead.slice(-world.limits.compareCommits).map((commit) => commitJson(repo, commit)));
  const files = Number(query.get("page")) > 1 ? undefined : diffFiles(git, fork, head.id);
  const range = `/compare/${base.id}...${head.id}`;
  const body = {
    url: apiUrl(repo, range),
    ...fill("html_url permalink_url diff_url patch_url", webUrl(repo.fullName + range)),
    base_commit: commitJson(repo, base),
    merge_base_commit: commitJson(repo, commitAt(git, fork)),
    status: relation(ahead.length, behind),
    ahead_by: ahead.length,
    behind_by: behind,
    total_commits: ahead.length,
    commits,
    files: files?.slice(0, world.limits.compareFiles).map((file) => fileJson(repo, head.id, file)),
  };
  return { status: 200, body, headers };
}

function relation(ahead: number, behind: number): string {
  if (ahead > 0) return behind > 0 ? "diverged" : "ahead";
  return behind > 0 ? "behind" : "identical";
}
