import type { Repository } from "../../github/github.ts";
import { mayShow } from "../docs-repository.ts";
import type { DocRequest } from "../run/request.ts";

type Side = Pick<Repository, "owner" | "name" | "isPrivate">;

/** Who reads a reply, and what they asked for. */
export interface Readers extends Pick<DocRequest, "cause" | "branches" | "warnings"> {
  /** The repository in which the reply is posted. */
  readonly source: Side;
  readonly docs: Side;
  /** The pages that a correction called missed. Its reply tells of them, in place of all the evidence. */
  readonly missed?: readonly string[];
}

/** Whether a person typed the request's branches. */
export function isTyped({ cause }: Readers): boolean {
  return cause === "comment" || cause === "preview";
}

/** A private repository's branch is named in public only if the asker has named it there. */
export function mayName(branch: string, readers: Readers): boolean {
  return mayShow(readers.docs, readers.source) || (isTyped(readers) && readers.branches.includes(branch));
}
