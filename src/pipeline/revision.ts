import { plainText } from "../site/replace.ts";
import type { Site } from "../site/site.ts";

/** What a person with write access asks to have changed in a docs PR. */
export interface Revision {
  readonly instruction: string;
  /** The pages that the docs PR edits. */
  readonly pages: readonly string[];
  /** Where a review comment stands. */
  readonly at?: {
    readonly path: string;
    /** In the page as the site has it. */
    readonly line?: number;
    /** The commented lines of the diff, for when the line is outdated. */
    readonly excerpt?: string;
  };
}

/** The text that a review comment stands on, while the page still has its line. */
export function commentedLine(site: Site, { at }: Revision): string | undefined {
  if (at?.line === undefined) return undefined;
  const page = site.pages.get(at.path);
  return page && plainText(page.text).split("\n")[at.line - 1];
}
