import { Failure } from "../../failure.ts";
import { GitHubFailure, type Repository } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";
import { loadSite } from "../../site/load.ts";
import { nearest } from "../../text/nearest.ts";

/** The pages that a comment may mean. */
export interface KnownPages {
  readonly paths: readonly string[];
  /** Where the published site starts. */
  readonly docsDirs: readonly string[];
}

export const MAX_SUGGESTIONS = 3;

/** The pages on some branches, and `others` that only a docs PR may have. */
export async function knownPages(
  docs: Repository,
  branches: Iterable<string>,
  others: readonly string[],
  settings: Settings,
): Promise<KnownPages> {
  const paths = [...others];
  const docsDirs: string[] = [];
  for (const branch of branches) {
    const head = await docs.branches.head(branch);
    if (head === undefined) continue;
    try {
      const { pages, docsDir } = await loadSite(docs.snapshot(head), settings.site);
      paths.push(...pages.keys());
      docsDirs.push(docsDir);
    } catch (error) {
      // A broken site must not stop the other branches. Its own run says what is wrong with it.
      if (error instanceof GitHubFailure || !(error instanceof Failure)) throw error;
    }
  }
  return { paths: [...new Set(paths)], docsDirs };
}

/** People give a whole path, its end, or the page's address on GitHub or on the published site. */
export function pagesCalled(typed: string, known: KnownPages): string[] {
  const stem = stemOf(typed);
  const files = [`${stem}.md`, `${stem}/index.md`];
  if (/^https?:/i.test(stem)) return pageAt(files, known);
  const exact = known.paths.find((path) => files.includes(path));
  return exact ? [exact] : known.paths.filter((path) => files.some((file) => endsWith(path, file)));
}

/** What a name that fits no page may have been meant as. It is held against as much of each path as it gives. */
export function pagesLike(typed: string, { paths }: KnownPages): string[] {
  const stem = stemOf(typed);
  const endOf = (path: string): string => stemOf(path).split("/").slice(-stem.split("/").length).join("/");
  return nearest(stem, paths.map(endOf), MAX_SUGGESTIONS).flatMap((end) =>
    paths.filter((path) => endOf(path) === end),
  );
}

/** The longest match wins. The published home page is left out, because it would fit any mistyped address. */
function pageAt(addresses: readonly string[], { paths, docsDirs }: KnownPages): string[] {
  const published = (path: string): string[] =>
    docsDirs.flatMap((dir) => (path.startsWith(`${dir}/`) ? path.slice(dir.length + 1) : []));
  return paths
    .flatMap((path) => [path, ...published(path)].map((end) => ({ path, end })))
    .filter(({ end }) => end !== "index.md" && addresses.some((address) => endsWith(address, end)))
    .sort((a, b) => b.end.length - a.end.length)
    .slice(0, 1)
    .map(({ path }) => path);
}

function stemOf(name: string): string {
  return name
    .replace(/[?#].*|:\d+$/, "")
    .replaceAll("\\", "/")
    .replace(/^\.?\/|\/$|\.(?:md|html)$/g, "");
}

function endsWith(path: string, end: string): boolean {
  return `/${path}`.toLowerCase().endsWith(`/${end}`.toLowerCase());
}
