import ignore from "ignore";
import { globMatcher } from "../text/glob.ts";
import { isInside, pathWithin } from "./paths.ts";
import type { Site, SitePart } from "./site.ts";

type PathTest = (path: string) => boolean;

/** The part that owns a path. A sub-site may lie within the main site's folder. */
export function ownerOf(parts: readonly SitePart[], path: string): SitePart | undefined {
  return parts
    .filter(({ docsDir }) => isInside(docsDir, path))
    .sort((a, b) => b.docsDir.length - a.docsDir.length)[0];
}

/** Tells whether MkDocs builds a page at a path. */
export function publishedTest({ parts, files }: Pick<Site, "parts" | "files">): PathTest {
  // The defaults come first, so that `exclude_docs` can take them back with `!`.
  const isExcluded = patternTest(parts, (part) => `.*\n/templates/\n${part.excludeDocs}`);
  const isDraft = patternTest(parts, (part) => part.draftDocs);
  const losesToIndex = (path: string): boolean =>
    /(^|\/)README\.md$/.test(path) && files.has(path.replace(/README\.md$/, "index.md"));
  return (path) => !isExcluded(path) && !isDraft(path) && !losesToIndex(path);
}

/** Matches paths against one of the config's `.gitignore`-style settings. */
export function patternTest(parts: readonly SitePart[], patternsOf: (part: SitePart) => string): PathTest {
  const matchers = new Map(
    parts.map((part) => [part, ignore({ ignorecase: false }).add(withoutComments(patternsOf(part)))]),
  );
  return (path) => {
    const part = ownerOf(parts, path);
    return part !== undefined && matchers.get(part)?.ignores(pathWithin(part.docsDir, path)) === true;
  };
}

/** Matches paths against a user's globs, which may start at the repository's root or at `docs_dir`. */
export function userGlobTest(globs: readonly string[], docsDir: string): PathTest {
  const matches = globMatcher(globs);
  return (path) => matches(path) || (isInside(docsDir, path) && matches(pathWithin(docsDir, path)));
}

/** MkDocs' manual shows patterns with a comment after them, which git would take as part of the name. */
function withoutComments(patterns: string): string[] {
  return patterns.split("\n").map((line) => line.replace(/\s#.*/, "").trim());
}
