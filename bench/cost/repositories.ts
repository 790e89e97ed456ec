import { copyFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import type { SandboxRepo } from "../../sandbox/github/repo.ts";
import type { SandboxGitHub } from "../../sandbox/github/server.ts";
import { MAINTAINER, OWNER } from "../../sandbox/seed.ts";
import { Failure } from "../../src/failure.ts";
import { askGit, git } from "../../src/git/git.ts";
import { requireRepository, resolve } from "../../src/git/range.ts";

export interface CostCase {
  readonly source: string;
  readonly commit: string;
  readonly docs: string;
  readonly branch: string;
  readonly docsCommit?: string;
  readonly edit?: string;
}

export interface Repositories {
  readonly source: SandboxRepo;
  readonly docs: SandboxRepo;
  /** Opens another pull request with the case's commit, and returns its number. */
  readonly openPull: () => number;
}

/** Puts a case's repositories on the sandbox GitHub, borrowing their objects and never writing to them. */
export async function host(github: SandboxGitHub, given: CostCase): Promise<Repositories> {
  const source = await borrow(github, "source", given.source, "main");
  const commit = await resolve(given.source, given.commit);
  source.setBranch("main", await resolve(given.source, `${commit}^`));
  const message = await git(given.source, ["show", "--no-patch", "--format=%s%n%b", commit]);
  const [title = "", ...body] = message.toString().trim().split("\n");

  const docs = await borrow(github, "docs", given.docs, given.branch);
  docs.setBranch(given.branch, await resolve(given.docs, given.docsCommit ?? (await findBranch(given))));

  const openPull = (): number => {
    const head = `change-${source.pulls.length + 1}`;
    source.setBranch(head, commit);
    return source.openPull({ head, title, body: body.join("\n"), author: MAINTAINER }).number;
  };
  return { source, docs, openPull };
}

async function borrow(
  github: SandboxGitHub,
  name: string,
  folder: string,
  defaultBranch: string,
): Promise<SandboxRepo> {
  await requireRepository(folder);
  const from = (await git(folder, ["rev-parse", "--path-format=absolute", "--git-common-dir"]))
    .toString()
    .trim();
  const repo = github.createRepo(`${OWNER}/${name}`, {
    from,
    defaultBranch,
    collaborators: { [MAINTAINER]: "write" },
  });
  // Without this file, git takes the end of a shallow clone's history for damage.
  if (existsSync(join(from, "shallow"))) copyFileSync(join(from, "shallow"), join(repo.gitDir, "shallow"));
  return repo;
}

/** A clone has most branches only as remote-tracking ones. */
async function findBranch({ docs, branch }: CostCase): Promise<string> {
  const patterns = [`refs/heads/${branch}`, `refs/remotes/*/${branch}`, `refs/remotes/${branch}`];
  const refs = await askGit(docs, ["for-each-ref", "--format=%(refname)", ...patterns]);
  const found = refs?.split("\n").find((ref) => ref.endsWith(`/${branch}`));
  if (!found) throw new Failure(`${docs} has no branch ${branch}. Fetch it, or give --docs-commit.`);
  return found;
}
