import { canSee, loginOf } from "../access.ts";
import { markReady } from "../pulls.ts";
import type { Call } from "../route.ts";
import { type Json, nodeId } from "../shapes/accounts.ts";
import { pullsOf } from "../state.ts";
import { QueryError, requireAccess } from "./errors.ts";

export interface MarkReadyInput {
  readonly pullRequestId: string;
  readonly clientMutationId?: string;
}

export function markPullReady({ world, caller }: Call, input: MarkReadyInput): Json {
  const { pullRequestId: id, clientMutationId } = input;
  const match = [...world.repos.values()]
    .filter((repo) => canSee(caller, repo))
    .flatMap((repo) => pullsOf(repo).map((pull) => ({ repo, pull })))
    .find(({ pull }) => nodeId("PullRequest", pull.id) === id);
  if (!match) throw new QueryError("NOT_FOUND", `Could not resolve to a node with the global id of '${id}'`);
  const { repo, pull } = match;
  requireAccess(caller, repo, ["write", "pull_requests"]);
  // GitHub wants this of an App too, though no file is written.
  if (loginOf(caller) !== pull.author || caller.kind !== "user")
    requireAccess(caller, repo, ["write", "contents"]);
  if (pull.state !== "open") throw new QueryError("UNPROCESSABLE", "Pull request is closed");
  markReady(pull, loginOf(caller));
  return { clientMutationId, pullRequest: { id, number: pull.number, isDraft: pull.draft, state: "OPEN" } };
}
