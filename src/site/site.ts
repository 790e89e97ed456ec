import { formatBytes, LIMITS } from "../limits.ts";
import type { SlugStyle } from "./markdown/slug.ts";

/** An MkDocs site at one moment, as plain data. Every path is from the snapshot's root. */
export interface Site {
  readonly configPath: string;
  /** Without a final slash; "" when the pages start at the snapshot's root. */
  readonly docsDir: string;
  /** Every readable Markdown file of the site and its sub-sites, but navigation files. */
  readonly pages: ReadonlyMap<string, Page>;
  readonly skipped: readonly SkippedFile[];
  /** Every path in the snapshot, for link targets. */
  readonly files: ReadonlySet<string>;
  readonly symlinks: ReadonlySet<string>;
  /** The Markdown extensions that are enabled, such as "admonition" or "pymdownx.tabbed". */
  readonly extensions: readonly string[];
  readonly plugins: readonly string[];
  readonly slugStyle: SlugStyle;
  readonly useDirectoryUrls: boolean;
  /** The site itself, then each sub-site that its navigation includes. */
  readonly parts: readonly [SitePart, ...SitePart[]];
  readonly navigation: Navigation;
  /** The old paths that `redirect_maps` sends elsewhere. */
  readonly redirects: ReadonlySet<string>;
  /** Present when the i18n plugin is enabled. */
  readonly languages?: Languages;
  /** The user's globs, relative to the snapshot's root or to `docsDir`. */
  readonly globs: { readonly ignore: readonly string[]; readonly generated: readonly string[] };
  /** The folders that a tool fills. */
  readonly generatedFolders: readonly string[];
}

export interface Page {
  readonly path: string;
  /** The git blob id. */
  readonly id: string;
  /** The exact text, byte order mark included. */
  readonly text: string;
  readonly published: boolean;
  /** Why the page is never edited. */
  readonly locked?: Lock;
}

export type Lock = "generated" | "changelog" | "ignored" | "translation" | "unpublished";

export interface SkippedFile {
  readonly path: string;
  readonly reason: keyof typeof SKIP_REASONS;
}

export const SKIP_REASONS = {
  "not-utf8": "It is not UTF-8, so it was not read. Save it as UTF-8, which MkDocs needs too.",
  "too-large": `It is over the limit of ${formatBytes(LIMITS.pageBytes)} for a page, so it was not read.`,
  symlink: "It is a link to another file. Edit that file.",
} as const;

/** One config file and the folder of pages that it owns. */
export interface SitePart {
  readonly configPath: string;
  readonly docsDir: string;
  /** The config file that supplies `nav`, which may be an inherited one. */
  readonly navPath?: string;
  /** `exclude_docs`, `draft_docs` and `not_in_nav`: each is the text of a `.gitignore`. */
  readonly excludeDocs: string;
  readonly draftDocs: string;
  readonly notInNav: string;
}

export interface Navigation {
  readonly plugin: NavigationPlugin;
  /** The exact text of each file that holds navigation and can be rewritten without damage. */
  readonly files: ReadonlyMap<string, string>;
  /** The text of config files in another encoding than UTF-8, which a rewrite would change. */
  readonly readOnly: ReadonlyMap<string, string>;
}

export type NavigationPlugin =
  | { readonly kind: "none" }
  | {
      readonly kind: "literate-nav";
      readonly fileName: string;
      readonly implicitIndex: boolean;
      readonly tabLength: number;
    }
  | { readonly kind: "awesome-pages" | "awesome-nav"; readonly fileName: string };

export interface Languages {
  /** `page.fr.md` or `fr/page.md`. */
  readonly structure: "suffix" | "folder";
  readonly default: string;
  readonly others: readonly string[];
}
