import type { Site } from "../site.ts";
import { walkNavigation } from "./walk.ts";

export interface NavigationEntry {
  readonly file: string;
  readonly line: number;
  readonly title?: string;
  /** From the snapshot's root. No file is there when the entry is dead, or is built later. */
  readonly target: string;
}

/**
 * The entries that name a file, in the order of the menu. URLs, patterns and folders are not among them.
 * `pending` holds the new text of navigation files that are already rewritten.
 */
export function navigationEntries(
  site: Site,
  pending: ReadonlyMap<string, string> = new Map(),
): NavigationEntry[] {
  return walkNavigation(site, pending)
    .links.filter(({ kind }) => kind === "page")
    .map(({ file, line, title, target }) => ({ file, line, ...(title !== undefined && { title }), target }));
}
