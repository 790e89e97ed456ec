import { posix } from "node:path";
import { isNavigationFile } from "./load.ts";
import { isGeneratedPath } from "./locks/lock.ts";
import { navigationEntries } from "./navigation/entries.ts";
import { foldersAbove } from "./paths.ts";
import { ownerOf, publishedTest, userGlobTest } from "./publishing.ts";
import type { Site } from "./site.ts";
import { isTranslation, withoutLanguageSuffix } from "./translations.ts";

/** The reason why no page may be created at a path, if there is one. */
export function refuseNewPage(site: Site, path: string): string | undefined {
  const reason = badForm(site, path) ?? clash(site, path) ?? reservation(site, path);
  return reason === undefined ? undefined : `\`${path}\` ${reason}.`;
}

function badForm(site: Site, path: string): string | undefined {
  const isPlain = (part: string): boolean => /[^.]/.test(part) && part === part.trim();
  if (!path.split("/").every(isPlain) || /[\p{C}\\:*?"<>|#%]/u.test(path)) {
    return "is not a plain path from the repository's root";
  }
  if (!ownerOf(site.parts, path)) return `is outside \`${site.docsDir}/\``;
  if (!path.endsWith(".md")) return "does not end in `.md`";
  return isNavigationFile(site.navigation.plugin, path) ? "has the name of a navigation file" : undefined;
}

/** Letter case is set aside: on macOS and Windows, two such paths are one. */
function clash(site: Site, path: string): string | undefined {
  const files = new Map([...site.files].map((file) => [folded(file), file]));
  const folders = new Map([...site.files].flatMap(foldersAbove).map((folder) => [folded(folder), folder]));
  const existing = files.get(folded(path)) ?? folders.get(folded(path));
  if (existing !== undefined)
    return existing === path ? "already exists" : `already exists as \`${existing}\``;
  for (const folder of foldersAbove(path)) {
    const file = files.get(folded(folder));
    if (file !== undefined) return `is below the ${site.symlinks.has(file) ? "symlink" : "file"} \`${file}\``;
    const spelling = folders.get(folded(folder)) ?? folder;
    if (spelling !== folder) return `differs only in letter case from the folder \`${spelling}\``;
  }
  const address = addressOf(site, path);
  const hasAddress = (other: string): boolean => other.endsWith(".md") && addressOf(site, other) === address;
  const rival = [...site.files].find(hasAddress);
  if (rival !== undefined) return `would be built to the same address as \`${rival}\``;
  return [...site.redirects].some(hasAddress) ? "is redirected by `redirect_maps`" : undefined;
}

function reservation(site: Site, path: string): string | undefined {
  if (!publishedTest(site)(path)) return "would not be published";
  if (userGlobTest(site.globs.ignore, site.docsDir)(path)) return "is ignored by `site.ignore`";
  if (isGeneratedPath(site, path)) return "is among generated pages";
  if (isTranslation(site, path)) return "would be a translation";
  const isListed = navigationEntries(site).some(({ target }) => target === path);
  return isListed
    ? "is in the navigation without a committed file, so the site's build writes it"
    : undefined;
}

function folded(path: string): string {
  return path.normalize("NFC").toLowerCase();
}

/** `README.md` is built as `index.md`, and with directory URLs `a.md` is built as `a/index.md`. */
function addressOf(site: Site, path: string): string {
  const { dir, name } = posix.parse(withoutLanguageSuffix(site, path));
  if (name === "index" || name === "README") return posix.join(dir, "index");
  return posix.join(dir, name, site.useDirectoryUrls ? "index" : "");
}
