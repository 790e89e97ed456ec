import type { PullRequestSummary } from "../../github/github.ts";

/** What docNerd says on a docs PR as things happen around it. Each may be read by anyone, so it only links. */
export const NOTES = {
  behind: ({ url, head }: PullRequestSummary, documented: string): string =>
    `The source has moved on: these edits describe ${url} at \`${documented.slice(0, 7)}\`, and it is now at \`${head.commit.slice(0, 7)}\`. I will bring them up to date when it merges. To do that now, ask me there again.`,
  notUpdated: ({ url }: PullRequestSummary): string =>
    `${url} has merged, with commits that these edits do not describe yet. I am updating them. If that fails I will say why there, and this stays a draft.`,
  sourceClosed: ({ url }: PullRequestSummary): string =>
    `${url} was closed without merging, so I am closing this too. If it reopens, so will this.`,
  keptOpen: ({ url }: PullRequestSummary): string =>
    `${url} was closed without merging. This has commits that are not mine, so I am leaving it open.`,
  obsolete:
    "The docs no longer need these edits, so I am closing this. My reply on the source pull request says why.",
} as const;

export function blockedText(paths: readonly string[]): string {
  const files = paths.map((path) => `\`${path}\``).join(", ");
  return `I cannot redo my edits to ${files} without losing someone's commit on the work branch, so I changed nothing. Settle it there by hand, and I will carry on from the result.`;
}
