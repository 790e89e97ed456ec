import { isInside, joinPath, pathWithin } from "./paths.ts";
import type { Site } from "./site.ts";

type Localised = Pick<Site, "docsDir" | "languages">;

/** The pages that say the same in other languages, and go stale when this one changes. */
export function translationsOf(site: Site, path: string): string[] {
  const { languages, docsDir } = site;
  if (!languages || isTranslation(site, path)) return [];
  const home = defaultLanguageFolder(site);
  const inLanguage = (locale: string): string =>
    languages.structure === "folder"
      ? joinPath(docsDir, locale, pathWithin(isInside(home, path) ? home : docsDir, path))
      : withoutLanguageSuffix(site, path).replace(/\.md$/, `.${locale}.md`);
  return languages.others.map(inLanguage).filter((translation) => site.files.has(translation));
}

export function isTranslation({ languages, docsDir }: Localised, path: string): boolean {
  if (!languages) return false;
  return languages.others.some((locale) =>
    languages.structure === "folder"
      ? isInside(joinPath(docsDir, locale), path)
      : path.endsWith(`.${locale}.md`),
  );
}

export function defaultLanguageFolder({ languages, docsDir }: Localised): string {
  return languages?.structure === "folder" ? joinPath(docsDir, languages.default) : docsDir;
}

/** Navigation calls `page.en.md` by the name that all its languages share, `page.md`. */
export function withoutLanguageSuffix({ languages }: Localised, path: string): string {
  if (languages?.structure !== "suffix") return path;
  const suffix = `.${languages.default}.md`;
  return path.endsWith(suffix) ? `${path.slice(0, -suffix.length)}.md` : path;
}
