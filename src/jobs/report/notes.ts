import type { PullRequestSummary } from "../../github/github.ts";
import { allOf } from "./layout.ts";
import { code, message } from "./markdown.ts";

type Source = PullRequestSummary;

/** What docNerd says on a docs PR as things happen around it. Anyone may read these, so they only link to the source. */
export const NOTES = {
  behind: ({ url, head }: Source, documented: string): string =>
    `The source has moved on: these edits describe ${url} at \`${documented.slice(0, 7)}\`, and it is now at \`${head.commit.slice(0, 7)}\`. I will update them when it merges, or sooner if you ask me for docs there again.`,
  updating: ({ url }: Source): string =>
    `${url} has merged with commits that these edits do not describe. I am updating them, so do not merge this yet.`,
  notUpdated: ({ url }: Source, isDraft: boolean): string =>
    `${url} has merged with commits that these edits do not describe, and I could not update them${isDraft ? ", so this stays a draft" : ""}. To try again, ask me for docs there.`,
  sourceClosed: ({ url }: Source): string =>
    `${url} was closed without merging, so I am closing this too. If it reopens, so will this.`,
  keptOpen: ({ url }: Source): string =>
    `${url} was closed without merging. This has commits that are not mine, so I am leaving it open.`,
  obsolete: ({ url }: Source): string =>
    `I went over ${url} again, and the docs no longer need these edits, so I am closing this.`,
  emptied: (branch: string): string =>
    `This no longer changes any page of ${code(branch)}, so I am closing it.`,
  blocked: (branch: string, paths: readonly string[]): string =>
    `${code(branch)} and a person's commit here have both changed ${allOf(paths)}. I cannot combine them without losing that person's work, so I changed nothing. Merge ${code(branch)} into this branch by hand, and I will carry on from there.`,
  notRedone: (branch: string, source?: Source): string =>
    `This conflicts with ${code(branch)}, and I could not redo my edits. Settle the conflict by hand, or ${source ? `ask me for docs on ${source.url} again` : "wait: I try again after each commit here"}.`,
  notReopened: ({ url }: Source, cause: string): string =>
    `${url} has been reopened, but I cannot reopen this. ${message(cause)}\n\nFor a new docs PR, ask me for docs there again.`,
  trouble: (cause: string): string => `I cannot keep this docs PR up to date. ${message(cause)}`,
} as const;
