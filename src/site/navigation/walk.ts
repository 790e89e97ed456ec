import { posix } from "node:path";
import picomatch from "picomatch";
import { escapeRegexSyntax } from "../../text/glob.ts";
import { includedConfig } from "../config/parts.ts";
import { flagOf } from "../config/values.ts";
import { folderOf, foldersAbove, isIndexPage, isInside, joinPath, pathWithin } from "../paths.ts";
import type { Site, SitePart } from "../site.ts";
import { defaultLanguageFolder, withoutLanguageSuffix } from "../translations.ts";
import type { Item } from "./list.ts";
import { literateItems } from "./literate.ts";
import { nestedItems } from "./nested.ts";

/** A file that lists pages. */
interface NavigationFile {
  readonly file: string;
  /** The folder that its links start from. */
  readonly base: string;
  readonly syntax: "literate" | "config" | "folder-list";
}

export interface MenuLink extends Item, NavigationFile {
  readonly kind: "page" | "other";
  readonly target: string;
}

export interface Menu {
  /** What the navigation files say, in the order of the site's menu. */
  readonly links: readonly MenuLink[];
  /** The pages in the menu, by name or through a folder or pattern. */
  readonly listed: ReadonlySet<string>;
}

const EXTERNAL = /^([a-z][a-z\d+.-]*:|\/|#)/i;
/** awesome-pages: `...`, `... | flat`, `... | glob=*.md`. */
const REST = /^\.\.\.(?:\s*\|\s*flat)?(?:\s*\|\s*(?:glob=)?(.+))?$/;

/** Follows the navigation as MkDocs and its plugins do, as if the `added` pages existed. */
export function walkNavigation(
  site: Site,
  pending: ReadonlyMap<string, string>,
  added: readonly string[] = [],
): Menu {
  const walk = new Walk(site, pending, added);
  walk.part(site.parts[0]);
  return { links: walk.links, listed: walk.listed };
}

class Walk {
  readonly links: MenuLink[] = [];
  readonly listed = new Set<string>();
  private readonly visited = new Set<string>();
  /** Each page's path, by the path that navigation knows it by. */
  private readonly pages: ReadonlyMap<string, string>;
  /** The pages and subfolders in each folder that has pages below it. */
  private readonly children = new Map<string, Set<string>>();

  constructor(
    private readonly site: Site,
    private readonly pending: ReadonlyMap<string, string>,
    added: readonly string[],
  ) {
    const paths = [...site.pages.keys(), ...site.skipped.map(({ path }) => path), ...added];
    this.pages = new Map(paths.map((path) => [withoutLanguageSuffix(site, path), path]));
    for (const path of [...this.pages.keys()].flatMap((page) => [page, ...foldersAbove(page)])) {
      this.children.set(folderOf(path), (this.children.get(folderOf(path)) ?? new Set<string>()).add(path));
    }
  }

  part(part: SitePart): void {
    if (!this.firstVisit(part.configPath)) return;
    const isMain = part === this.site.parts[0];
    const home = defaultLanguageFolder(this.site);
    const base = isMain && this.children.has(home) ? home : part.docsDir;
    const { navPath } = part;
    const items = navPath === undefined ? undefined : nestedItems(this.textOf(navPath) ?? "", navPath).items;
    const { kind } = this.site.navigation.plugin;
    const isOverridden = isMain && (kind === "awesome-nav" || (kind === "literate-nav" && this.listOf(base)));
    if (navPath === undefined || !items || isOverridden) this.folder(base);
    else for (const item of items) this.item(item, { file: navPath, base, syntax: "config" }, part);
  }

  private folder(folder: string, appendsUnmatched = false): void {
    if (!this.firstVisit(`${folder}/`)) return;
    const { plugin } = this.site.navigation;
    const list = this.listOf(folder);
    const appends = list?.appendsUnmatched ?? appendsUnmatched;
    for (const item of list?.items ?? []) if (list) this.item(item, list.source, undefined, appends);
    const addsIndex = plugin.kind === "literate-nav" && plugin.implicitIndex;
    for (const child of this.children.get(folder) ?? []) {
      if (!list?.items || appends || (addsIndex && isIndexPage(child))) this.include(child, appends);
    }
  }

  private item(item: Item, source: NavigationFile, part?: SitePart, appends = false): void {
    const { link } = item;
    const subConfig = part && includedConfig(link, part.configPath);
    const pattern = this.patternOf(link, source);
    const path = joinPath(source.base, link.replace(/#.*/, ""));
    const isFolder = this.children.has(path) && this.followsFolder(link, source);
    const isPage = subConfig === undefined && pattern === undefined && !isFolder && !EXTERNAL.test(link);
    this.links.push({
      ...item,
      ...source,
      kind: isPage ? "page" : "other",
      target: this.pages.get(path) ?? path,
    });

    const subSite = this.site.parts.find(({ configPath }) => configPath === subConfig);
    if (subSite) this.part(subSite);
    else if (pattern !== undefined)
      for (const match of this.matches(pattern, source.base)) this.include(match, appends);
    else if (isPage ? this.pages.has(path) : isFolder) this.include(path, appends);
  }

  private include(path: string, appends: boolean): void {
    const page = this.pages.get(path);
    if (page === undefined) this.folder(path, appends);
    else this.listed.add(page);
  }

  private followsFolder(link: string, { syntax }: NavigationFile): boolean {
    if (EXTERNAL.test(link)) return false;
    return (
      syntax === "folder-list" || (this.site.navigation.plugin.kind === "literate-nav" && link.endsWith("/"))
    );
  }

  /** A `regex=` filter is read as a glob and matches nothing: a repository's expressions are never run. */
  private patternOf(link: string, { syntax }: NavigationFile): string | undefined {
    const { kind } = this.site.navigation.plugin;
    if (kind !== "awesome-pages") return /^[^:]*\*/.test(link) ? link : undefined;
    const rest = REST.exec(link);
    if (!rest) return undefined;
    return rest[1] ?? (syntax === "config" ? "**" : "*");
  }

  private matches(pattern: string, base: string): string[] {
    const glob = escapeRegexSyntax(posix.normalize(pattern).replace(/\/$/, ""));
    const isMatch = picomatch(glob, { noextglob: true, nonegate: true });
    const isLocal = !glob.includes("/") && !glob.includes("**");
    const candidates = isLocal
      ? [...(this.children.get(base) ?? [])]
      : [...this.pages.keys(), ...this.children.keys()];
    return candidates.filter(
      (path) =>
        isInside(base, path) &&
        isMatch(pathWithin(base, path)) &&
        (!pattern.endsWith("/") || this.children.has(path)),
    );
  }

  private listOf(
    base: string,
  ): { source: NavigationFile; items?: Item[]; appendsUnmatched?: boolean } | undefined {
    const { plugin } = this.site.navigation;
    if (plugin.kind === "none") return undefined;
    const file = joinPath(base, plugin.fileName);
    const text = this.textOf(file);
    if (text === undefined) return undefined;
    if (plugin.kind === "literate-nav") {
      return { source: { file, base, syntax: "literate" }, items: literateItems(text, plugin.tabLength) };
    }
    const { items, settings } = nestedItems(text, file);
    return {
      source: { file, base, syntax: "folder-list" },
      items,
      appendsUnmatched: flagOf(settings.append_unmatched),
    };
  }

  private textOf(file: string): string | undefined {
    const { files, readOnly } = this.site.navigation;
    return this.pending.get(file) ?? files.get(file) ?? readOnly.get(file);
  }

  private firstVisit(key: string): boolean {
    const isFirst = !this.visited.has(key);
    this.visited.add(key);
    return isFirst;
  }
}
