import { pathWithin } from "../paths.ts";
import { ownerOf, publishedTest, userGlobTest } from "../publishing.ts";
import type { Lock, Page, Site } from "../site.ts";
import { isTranslation } from "../translations.ts";
import { isChangelog } from "./changelog.ts";
import { findGenerated } from "./generated.ts";

export type PageFile = Pick<Page, "path" | "id" | "text">;

/** Decides which pages are published, and which are never edited. */
export function lockPages(
  files: readonly PageFile[],
  site: Pick<Site, "parts" | "files" | "docsDir" | "languages" | "globs">,
): Pick<Site, "pages" | "generatedFolders"> {
  const isPublished = publishedTest(site);
  const isIgnored = userGlobTest(site.globs.ignore, site.docsDir);
  const isDeclaredGenerated = userGlobTest(site.globs.generated, site.docsDir);
  const generated = findGenerated(
    files.filter(({ path }) => !isTranslation(site, path)),
    site.parts.map(({ docsDir }) => docsDir),
  );

  function lockOf({ path, text }: PageFile): Lock | undefined {
    if (isIgnored(path)) return "ignored";
    if (!isPublished(path)) return "unpublished";
    if (isTranslation(site, path)) return "translation";
    if (isDeclaredGenerated(path) || generated.pages.has(path)) return "generated";
    return isChangelog(pathWithin(ownerOf(site.parts, path)?.docsDir ?? "", path), text)
      ? "changelog"
      : undefined;
  }

  const pages = files.map((file): [string, Page] => {
    const locked = lockOf(file);
    return [file.path, { ...file, published: isPublished(file.path), ...(locked && { locked }) }];
  });
  return { pages: new Map(pages), generatedFolders: generated.folders };
}

/** Whether a tool owns a path, so that whatever is written there is lost at its next run. */
export function isGeneratedPath(site: Site, path: string): boolean {
  return (
    site.generatedFolders.some((folder) => path.startsWith(`${folder}/`)) ||
    userGlobTest(site.globs.generated, site.docsDir)(path)
  );
}
