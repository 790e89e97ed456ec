import type { Commit } from "../../github/github.ts";

const FOR = "DocNerd-For: ";
const TREE = "DocNerd-Tree: ";

/** The last lines of docNerd's commits. They say which request a commit serves, and seal its content. */
export function trailers(claim: string, tree: string): string {
  return `${FOR}${claim}\n${TREE}${tree}\n`;
}

export function claimOf({ message }: Commit): string | undefined {
  return message
    .split("\n")
    .findLast((line) => line.startsWith(FOR))
    ?.slice(FOR.length);
}

/**
 * The author cannot tell: a person who amends our commit keeps it, and with a personal token it is a
 * person anyway. Any change to the content changes the tree, and breaks the seal.
 */
export function isUntouched({ message, tree }: Commit): boolean {
  return message.trimEnd().endsWith(`${TREE}${tree}`);
}
