import { z } from "zod";
import { loginOf, requireAuthorOrPush } from "../access.ts";
import { mergeBase } from "../git/commits.ts";
import { diffText } from "../git/diff.ts";
import { HEADS } from "../git/store.ts";
import { commitsOf, filesOf, forkPoint, hasOpenPull, reopen } from "../pulls.ts";
import {
  bodyOf,
  type Call,
  checkLength,
  created,
  found,
  invalid,
  type Need,
  ok,
  paged,
  Refusal,
  type Reply,
  type Route,
} from "../route.ts";
import { commitJson, fileJson } from "../shapes/git.ts";
import { fullPullJson, pullJson } from "../shapes/threads.ts";
import { findPull, type Pull, pullsOf, type Repo, roleOf, sameName } from "../state.ts";
import { addPull, closeThread, retitle } from "../threads.ts";

const READ: Need = ["read", "pull_requests"];
const WRITE: Need = ["write", "pull_requests"];
const MAX_TITLE = 256;
const MAX_DIFF = { files: 300, lines: 20_000 };

const Text = z.object({ title: z.string().min(1), body: z.string().optional() });
const NewPull = Text.extend({ head: z.string(), base: z.string(), draft: z.boolean().optional() });
const Update = Text.extend({ state: z.enum(["open", "closed"]), base: z.string() }).partial();
const Names = z.array(z.string()).default([]);
const Reviewers = z.object({ reviewers: Names, team_reviewers: Names });

export const pullRoutes: readonly Route[] = [
  { name: "GET /repos/{owner}/{repo}/pulls", needs: READ, handle: listPulls },
  { name: "POST /repos/{owner}/{repo}/pulls", needs: WRITE, handle: createPull },
  { name: "GET /repos/{owner}/{repo}/pulls/{pull_number}", needs: [...READ, "contents"], handle: getPull },
  { name: "PATCH /repos/{owner}/{repo}/pulls/{pull_number}", needs: WRITE, handle: updatePull },
  { name: "GET /repos/{owner}/{repo}/pulls/{pull_number}/files", needs: READ, handle: listFiles },
  { name: "GET /repos/{owner}/{repo}/pulls/{pull_number}/commits", needs: READ, handle: listCommits },
  {
    name: "POST /repos/{owner}/{repo}/pulls/{pull_number}/requested_reviewers",
    needs: WRITE,
    handle: requestReviewers,
  },
];

function listPulls(call: Call, repo: Repo): Reply {
  const query = call.url.searchParams;
  const state = query.get("state") ?? "open";
  // A head that lacks its `owner:` is ignored, so every pull request matches.
  const [, owner, branch] = /^([^:]+):(.+)$/.exec(query.get("head") ?? "") ?? [];
  const isFromHead = (pull: Pull): boolean =>
    owner === undefined ||
    (pull.head.branch === branch && sameName(pull.fork ? pull.author : repo.owner, owner));
  const pulls = pullsOf(repo)
    .filter((pull) => state === "all" || (state === "open") === (pull.state === "open"))
    .filter((pull) => isFromHead(pull) && pull.base.branch === (query.get("base") ?? pull.base.branch));
  return paged(call, query.get("direction") === "asc" ? pulls : pulls.reverse(), (pull) =>
    pullJson(repo, pull),
  );
}

function createPull(call: Call, repo: Repo): Reply {
  const draft = bodyOf(call, NewPull);
  const [, owner = repo.owner, head = ""] = /^(?:([^:]+):)?(.*)$/.exec(draft.head) ?? [];
  if (!sameName(owner, repo.owner)) throw invalid("PullRequest", { field: "head" });
  checkText(draft);
  checkBranches(repo, head, draft.base);
  if (draft.draft && !repo.allowsDrafts) {
    throw new Refusal(422, "Draft pull requests are not supported in this repository.");
  }
  return created(fullPullJson(repo, addPull(repo, { ...draft, head, author: loginOf(call.caller) })));
}

function getPull(call: Call, repo: Repo): Reply {
  const pull = pullOf(call, repo);
  if (!call.accept.includes(".diff")) return ok(fullPullJson(repo, pull));
  const diff = diffText(repo.git, forkPoint(repo, pull), pull.head.sha);
  const size = { files: filesOf(repo, pull).length, lines: diff.split("\n").length - 1 };
  const excess = (["files", "lines"] as const).find((unit) => size[unit] > MAX_DIFF[unit]);
  if (!excess) return ok(Buffer.from(diff));
  throw new Refusal(406, `Sorry, the diff exceeded the maximum number of ${excess} (${MAX_DIFF[excess]}).`);
}

function updatePull(call: Call, repo: Repo): Reply {
  const pull = pullOf(call, repo);
  requireAuthorOrPush(call.caller, repo, pull.author);
  const { state, base, title = pull.title, body = pull.body } = bodyOf(call, Update);
  const by = loginOf(call.caller);
  checkText({ title, body });
  const obstacle = state === "open" && pull.state !== "open" ? reopen(repo, pull, by) : undefined;
  if (obstacle !== undefined) {
    throw invalid("PullRequest", { field: "state", message: `state cannot be changed. ${obstacle}` });
  }
  if (base !== undefined) Object.assign(pull.base, { sha: branchHead(repo, "base", base), branch: base });
  if (state === "closed" && pull.state === "open") closeThread(pull, "closed", by);
  if (title !== pull.title) retitle(pull, title, by);
  pull.body = body;
  return ok(fullPullJson(repo, pull));
}

function listFiles(call: Call, repo: Repo): Reply {
  const pull = pullOf(call, repo);
  const files = filesOf(repo, pull).slice(0, repo.world.limits.pullFiles);
  return paged(call, files, (file) => fileJson(repo, pull.head.sha, file));
}

function listCommits(call: Call, repo: Repo): Reply {
  const commits = commitsOf(repo, pullOf(call, repo)).slice(0, repo.world.limits.pullCommits);
  return paged(call, commits, (commit) => commitJson(repo, commit));
}

/** One bad name refuses the whole request. */
function requestReviewers(call: Call, repo: Repo): Reply {
  const pull = pullOf(call, repo);
  const { reviewers, team_reviewers: teams } = bodyOf(call, Reviewers);
  if (reviewers.some((login) => sameName(login, pull.author))) {
    throw new Refusal(422, "Review cannot be requested from pull request author.");
  }
  if (!reviewers.every((login) => roleOf(repo, login)) || !teams.every((team) => repo.teams.includes(team))) {
    throw new Refusal(
      422,
      "Reviews may only be requested from collaborators. One or more of the users or teams you specified " +
        `is not a collaborator of the ${repo.fullName} repository.`,
    );
  }
  for (const name of [...reviewers, ...teams.map((team) => `${repo.owner}/${team}`)]) {
    if (!pull.reviewers.includes(name)) pull.reviewers.push(name);
  }
  return created(pullJson(repo, pull));
}

function checkText({ title = "", body = "" }: { title?: string; body?: string }): void {
  checkLength("Issue", "title", title, MAX_TITLE);
  checkLength("Issue", "body", body);
}

function checkBranches(repo: Repo, head: string, base: string): void {
  const headSha = branchHead(repo, "head", head);
  const fork = mergeBase(repo.git, branchHead(repo, "base", base), headSha);
  const refuse = (message: string): Refusal => invalid("PullRequest", { message });
  if (hasOpenPull(repo, head, base)) {
    throw refuse(`A pull request already exists for ${repo.owner}:${head}.`);
  }
  if (fork === undefined) throw refuse(`The ${head} branch has no history in common with ${base}`);
  if (fork === headSha) throw refuse(`No commits between ${base} and ${head}`);
}

function branchHead(repo: Repo, field: "head" | "base", branch: string): string {
  const sha = repo.git.refs.get(HEADS + branch);
  if (sha === undefined) throw invalid("PullRequest", { field });
  return sha;
}

export function pullOf({ param }: Call, repo: Repo): Pull {
  return found(findPull(repo, Number(param("pull_number"))));
}
