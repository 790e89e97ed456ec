import type { Change, ChangeListing } from "../../change/change.ts";
import { readChange } from "../../change/read.ts";
import { assessNeed } from "../../ranking/docs-needed.ts";
import { rankPages } from "../../ranking/rank.ts";
import type { Settings } from "../../settings/schema.ts";
import { isInside } from "../../site/paths.ts";
import type { Site } from "../../site/site.ts";
import { placesOf, type Places } from "./scores.ts";

export interface Replay {
  /** The existing pages that the authors edited. */
  readonly edited: readonly string[];
  /** In the order of `edited`. */
  readonly places: Places;
  /** The page that docNerd ranks first. */
  readonly first?: string;
  readonly docsNeeded: boolean;
}

const MARKDOWN = /\.(md|mdx|markdown)$/i;

/** A commit as it stood before anyone documented it. The site's config goes too, as its `nav` names pages. */
export function readWithoutDocs(listing: ChangeListing, site: Site, settings: Settings): Promise<Change> {
  const isDocs = (path: string): boolean =>
    MARKDOWN.test(path) ||
    site.parts.some(
      ({ docsDir, configPath }) => path === configPath || (docsDir !== "" && isInside(docsDir, path)),
    );
  const files = listing.files.filter(({ path, previousPath }) => !isDocs(path) && !isDocs(previousPath));
  return readChange({ ...listing, files }, settings.pr_analysis);
}

export function replay(site: Site, change: Change, edited: readonly string[]): Replay {
  const ranking = rankPages(site, change).map(({ path }) => path);
  return {
    edited,
    places: placesOf(edited, ranking),
    first: ranking[0],
    docsNeeded: assessNeed(change, site).needed,
  };
}
