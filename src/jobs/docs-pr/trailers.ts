import type { Commit } from "../../github/github.ts";
import { sha256 } from "../../digest.ts";
import type { DocRequest } from "../run/request.ts";

const FOR = "DocNerd-For: ";
const RUN = "DocNerd-Run: ";
const TREE = "DocNerd-Tree: ";

type Maker = Pick<DocRequest, "cause" | "id">;

/** The last lines of docNerd's commits. They say whose branch it is and which run made it, and seal its content. */
export function trailers(claim: string, tree: string, maker?: Maker): string {
  return `${FOR}${claim}\n${maker ? `${RUN}${stampOf(maker)}\n` : ""}${TREE}${tree}\n`;
}

export function claimOf(commit: Commit): string | undefined {
  return trailerOf(commit, FOR);
}

/**
 * The author cannot tell: a person who amends our commit keeps it, and with a personal token it is a
 * person anyway. Any change to the content changes the tree, and breaks the seal.
 */
export function isUntouched({ message, tree }: Commit): boolean {
  return message.trimEnd().endsWith(`${TREE}${tree}`);
}

/** Whether a commit holds a person's work: their own, or a revision that they asked for. */
export function isPersonal(commit: Commit): boolean {
  return !isUntouched(commit) || (trailerOf(commit, RUN)?.startsWith("revise ") ?? false);
}

export function isMadeBy(commit: Commit, maker: Maker): boolean {
  return isUntouched(commit) && trailerOf(commit, RUN) === stampOf(maker);
}

function stampOf({ cause, id }: Maker): string {
  return `${cause} ${sha256(id).slice(0, 12)}`;
}

function trailerOf({ message }: Commit, name: string): string | undefined {
  return message
    .split("\n")
    .findLast((line) => line.startsWith(name))
    ?.slice(name.length);
}
