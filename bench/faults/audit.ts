import type { SandboxRepo } from "../../sandbox/github/repo.ts";
import { APP } from "../../sandbox/github/state.ts";
import type { Seeded } from "../../sandbox/seed.ts";

export const TARGET = "core/v7.1";

/** What a request has left on GitHub. There should be one of each, and no other comment. */
export interface Traces {
  readonly request: number;
  readonly acknowledgements: number;
  readonly results: number;
  readonly pulls: number;
  readonly commits: number;
  readonly otherComments: readonly string[];
}

type Repos = Pick<Seeded, "source" | "docs">;

const ACCEPTED = "yes, working on it";

export function isAnswered(source: SandboxRepo, request: number): boolean {
  return repliesTo(source, request).some((body) => !body.startsWith(ACCEPTED));
}

export function tracesOf({ source, docs }: Repos, request: number): Traces {
  const isOurs = (branch: string): boolean => branch.startsWith(`docnerd/${request}-`);
  const pulls = docs.pulls.filter(({ head }) => isOurs(head.branch));
  const links = pulls.map(({ number }) => docs.urlOf(number));
  const replies = repliesTo(source, request);
  const answers = replies.filter((body) => !body.startsWith(ACCEPTED));
  const otherComments = answers.filter(
    (body) => !body.split(/[\s()<>]|\.\s/).some((word) => links.includes(word)),
  );
  const earlier = docs.log(TARGET).length;
  const added = docs
    .branches()
    .filter(isOurs)
    .map((branch) => docs.log(branch).length - earlier);
  return {
    request,
    acknowledgements: replies.length - answers.length,
    results: answers.length - otherComments.length,
    pulls: pulls.length,
    commits: added.reduce((sum, count) => sum + count, 0),
    otherComments,
  };
}

export function isLost(traces: Traces): boolean {
  return countsIn(traces).includes(0);
}

export function isDuplicated(traces: Traces): boolean {
  return countsIn(traces).some((count) => count > 1) || traces.results + traces.otherComments.length > 1;
}

function countsIn({ acknowledgements, results, pulls, commits }: Traces): number[] {
  return [acknowledgements, results, pulls, commits];
}

function repliesTo(source: SandboxRepo, request: number): string[] {
  return source.comments(request).flatMap(({ author, body }) => (author === APP.login ? [body] : []));
}
