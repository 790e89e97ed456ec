import { allows, notAccessible } from "../access.ts";
import type { Caller, Need } from "../route.ts";
import type { Repo } from "../state.ts";

export class QueryError extends Error {
  constructor(
    readonly type: "NOT_FOUND" | "FORBIDDEN" | "UNPROCESSABLE",
    message: string,
  ) {
    super(message);
  }
}

export function requireAccess(caller: Caller, repo: Repo, need: Need): void {
  if (!allows(caller, repo, need)) throw new QueryError("FORBIDDEN", notAccessible().message);
}
