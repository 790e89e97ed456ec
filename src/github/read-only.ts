import type { Logger } from "pino";
import { fullName, type Comments, type GitHub, type Repository } from "./github.ts";

type Log = Pick<Logger, "info">;

/** GitHub for a dry run: each write is logged in place of being made. */
export function readOnly(github: GitHub, log: Log): GitHub {
  return {
    async open(name) {
      const repository = await github.open(name);
      return repository && withoutWrites(repository, log);
    },
  };
}

/** The members of each part are spelled out, so that a new kind of write cannot get through unnoticed. */
function withoutWrites(repository: Repository, log: Log): Repository {
  const { branches, pulls, checks } = repository;
  const skip = <Result>(what: string, detail: object, result: Result): Promise<Result> => {
    log.info({ ...detail, in: fullName(repository) }, `Dry run: I would ${what}`);
    return Promise.resolve(result);
  };
  const silent = (comments: Comments): Comments => ({
    find: (pull, key) => comments.find(pull, key),
    post: (pull, _key, body) => skip("comment", { pull, body }, 0),
    edit: () => Promise.resolve(),
    remove: () => Promise.resolve(),
  });

  return {
    ...repository,
    comments: silent(repository.comments),
    thread: (first) => silent(repository.thread(first)),
    branches: {
      head: (name) => branches.head(name),
      list: (prefix) => branches.list(prefix),
      compare: (base, head) => branches.compare(base, head),
      entries: (commit, paths) => branches.entries(commit, paths),
      commit: ({ filesFrom, parents }) =>
        skip("commit", {}, { id: filesFrom, tree: "", parents, message: "" }),
      advance: (branch) => skip("push", { branch }, true),
    },
    pulls: {
      get: (pull) => pulls.get(pull),
      listChange: (pull) => pulls.listChange(pull),
      from: (branch) => pulls.from(branch),
      paths: (pull) => pulls.paths(pull),
      approvers: (pull) => pulls.approvers(pull),
      create: () => Promise.reject(new Error("A dry run ends at its proposal, and opens no pull request.")),
      update: (pull) => skip("update a pull request", { pull }, undefined),
      setState: (pull, state) =>
        skip(`${state === "open" ? "reopen" : "close"} a pull request`, { pull }, undefined),
      markReady: ({ number }) => skip("mark a pull request ready", { pull: number }, undefined),
      addLabels: (pull, labels) => skip("add labels", { pull, labels }, undefined),
      removeLabel: (pull, label) => skip("remove a label", { pull, label }, undefined),
      requestReviewers: (pull, reviewers) => skip("ask for reviews", { pull, reviewers }, undefined),
    },
    checks: {
      runs: (commit) => checks.runs(commit),
      statuses: (commit) => checks.statuses(commit),
      workflows: (commit) => checks.workflows(commit),
      publish: ({ commit, conclusion, title }) =>
        skip("publish a check run", { commit, conclusion, title }, undefined),
    },
  };
}
