import { Failure } from "../../failure.ts";
import type { FileWrite } from "../../files/snapshot.ts";
import { isToml } from "../config/values.ts";
import { isNavigationFile } from "../load.ts";
import { isGeneratedPath } from "../locks/lock.ts";
import { hasGeneratedMarker } from "../locks/marker.ts";
import { folderOf, foldersAbove, isInside, pathWithin } from "../paths.ts";
import { patternTest, userGlobTest } from "../publishing.ts";
import type { Site } from "../site.ts";
import { withoutLanguageSuffix } from "../translations.ts";
import { nestedInsertions } from "./insert-nested.ts";
import { insertLiterate } from "./literate.ts";
import { walkNavigation, type MenuLink, type Menu } from "./walk.ts";

export interface NewEntry {
  readonly path: string;
  readonly title: string;
  /** The path of the page that it should follow. */
  readonly after?: string;
}

export type Placement =
  | { readonly kind: "added"; readonly write: FileWrite }
  | { readonly kind: "automatic" }
  | { readonly kind: "unplaced"; readonly reason: string };

const SIBLINGS_TRIED = 3;

/**
 * Lists a new page by inserting one line beside a sibling, in that sibling's style.
 * `pending` holds the new text of navigation files that are already rewritten.
 */
export function addToNavigation(site: Site, page: NewEntry, pending: ReadonlyMap<string, string>): Placement {
  const unread = site.skipped.find(
    ({ path }) => isNavigationFile(site.navigation.plugin, path) && isInside(folderOf(path), page.path),
  );
  if (unread) return unplaced(`\`${unread.path}\` is not a plain UTF-8 file, so I left it alone.`);
  const before = walkNavigation(site, pending, [page.path]);
  const isExempt = patternTest(site.parts, (part) => part.notInNav);
  if (before.listed.has(page.path) || isExempt(page.path)) return { kind: "automatic" };

  const siblings = rankSiblings(before.links, page);
  const file = siblings[0]?.file;
  if (file === undefined) return unplaced("The navigation has no handwritten list that could hold it.");
  const text = pending.get(file) ?? site.navigation.files.get(file);
  if (text === undefined) return unplaced(`\`${file}\` is not UTF-8, so I left it alone.`);
  if (isGeneratedPath(site, file) || hasGeneratedMarker(text)) return unplaced(`\`${file}\` is generated.`);
  if (userGlobTest(site.globs.ignore, site.docsDir)(file))
    return unplaced(`\`${file}\` is ignored by \`site.ignore\`.`);

  const rewritten = siblings
    .filter((sibling) => sibling.file === file)
    .slice(0, SIBLINGS_TRIED)
    .flatMap((sibling) => insertions(site, text, sibling, page))
    .find((candidate) => addsOnly(site, page.path, before, new Map([...pending, [file, candidate]])));
  return rewritten === undefined
    ? unplaced(`I found no place in \`${file}\` where one more line lists it.`)
    : { kind: "added", write: { path: file, text: rewritten } };
}

function unplaced(reason: string): Placement {
  return { kind: "unplaced", reason };
}

/** The entries that the page could follow, best first. Among equals the later one wins. */
function rankSiblings(links: readonly MenuLink[], { path, after }: NewEntry): MenuLink[] {
  const folders = foldersAbove(path);
  const merits = (link: MenuLink): number[] => [
    link.base.length,
    Number(link.target === after),
    link.kind === "page" ? folders.filter((folder) => isInside(folder, link.target)).length : 0,
    Number(link.kind === "page" && folderOf(link.target) === folderOf(path)),
    -link.depth,
  ];
  return links
    .filter((link) => !link.generated && isInside(link.base, path))
    .map((link) => ({ link, merits: merits(link) }))
    .reverse()
    .sort((a, b) => b.merits.map((merit, index) => merit - (a.merits[index] ?? 0)).find(Boolean) ?? 0)
    .map(({ link }) => link);
}

function insertions(site: Site, text: string, sibling: MenuLink, page: NewEntry): string[] {
  const title = page.title.replace(/[\s\p{Cc}]+/gu, " ").trim();
  const path = pathWithin(sibling.base, withoutLanguageSuffix(site, page.path));
  // A `.pages` file names only what is in its own folder.
  const namesFolder = sibling.syntax === "folder-list" && site.navigation.plugin.kind === "awesome-pages";
  const link = (sibling.link.startsWith("./") ? "./" : "") + (namesFolder ? path.replace(/\/.*/, "") : path);
  return sibling.syntax === "literate"
    ? [insertLiterate(text, sibling, { title, link })]
    : nestedInsertions(text, sibling, { title, link }, isToml(sibling.file) ? "toml" : "yaml");
}

/** Whether the rewritten navigation lists the page, and is otherwise what it was. */
function addsOnly(site: Site, path: string, before: Menu, pending: ReadonlyMap<string, string>): boolean {
  const describe = ({ file, depth, title, link }: MenuLink): string =>
    JSON.stringify([file, depth, title, link]);
  try {
    const { links, listed } = walkNavigation(site, pending, [path]);
    const added = links.findLastIndex(({ target }) => target === path || target === folderOf(path));
    const others = links.filter((_, index) => index !== added);
    return listed.has(path) && others.map(describe).join() === before.links.map(describe).join();
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  }
}
