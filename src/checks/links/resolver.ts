import { posix } from "node:path";
import { folderOf, foldersAbove, isIndexPage, isInside, joinPath, pathWithin } from "../../site/paths.ts";
import { ownerOf, publishedTest } from "../../site/publishing.ts";
import type { Site } from "../../site/site.ts";
import { defaultLanguageFolder, isTranslation, withoutLanguageSuffix } from "../../site/translations.ts";

export type Destination =
  | { readonly kind: "file"; readonly path: string }
  /** Another site, or something that only the build knows. */
  | { readonly kind: "unknown" }
  | DeadEnd;

export interface DeadEnd {
  readonly kind: "dead";
  readonly path: string;
  readonly reason: "missing" | "outside" | "unpublished" | "redirected" | "no-address";
}

const UNKNOWN: Destination = { kind: "unknown" };
/** Like MkDocs, this leaves URLs and absolute paths alone. A template tag is filled in later. */
const NOT_RELATIVE = /^([a-z][a-z\d+.-]*:|[/\\])|\{[{%]/i;
/** These give pages addresses that their paths do not show. */
const ADDRESS_PLUGINS = ["blog", "i18n", "monorepo", "gen-files"];
/** These find a page by its name alone. */
const NAME_PLUGINS = ["autolinks", "ezlinks", "roamlinks"];

/** Follows links as MkDocs does, and as a browser does where MkDocs leaves them as written. */
export class Resolver {
  private readonly isPublished: (path: string) => boolean;
  private addresses?: ReadonlyMap<string, string>;

  constructor(readonly site: Site) {
    this.isPublished = publishedTest(site);
  }

  link(from: string, target: string): Destination {
    if (NOT_RELATIVE.test(target)) return UNKNOWN;
    const written = decoded(target.replace(/[?#].*/s, ""));
    if (written === "") return { kind: "file", path: from };
    if (written.endsWith("/") || posix.extname(written) === "") return this.address(from, written);
    const destination = this.file(joinPath(folderOf(from), written), from);
    return destination.kind === "dead" && this.uses(NAME_PLUGINS) ? UNKNOWN : destination;
  }

  /** What MkDocs finds at a path that the page `from`, or else the navigation, names. */
  file(path: string, from?: string): Destination {
    const { files, symlinks, parts, redirects } = this.site;
    if (from !== undefined && this.mayCrossParts(from, path)) return UNKNOWN;
    if (path.startsWith("../") || !ownerOf(parts, path)) return { kind: "dead", path, reason: "outside" };
    if (foldersAbove(path).some((folder) => symlinks.has(folder))) return UNKNOWN;
    const found = [path, ...this.inDefaultLanguage(path)].find((candidate) => files.has(candidate));
    if (found === undefined) {
      return { kind: "dead", path, reason: redirects.has(path) ? "redirected" : "missing" };
    }
    if (!this.isPublished(found)) return { kind: "dead", path, reason: "unpublished" };
    return { kind: "file", path: found };
  }

  private address(from: string, written: string): Destination {
    const { docsDir, useDirectoryUrls, symlinks, parts } = this.site;
    if (parts.length > 1 || this.uses(ADDRESS_PLUGINS)) return UNKNOWN;
    const path = joinPath(useDirectoryUrls ? addressOf(from) : folderOf(from), written);
    // Above the site's root lie its other versions, and whatever else shares the host.
    if (/^\.\.(\/|$)/.test(path) || !isInside(docsDir, `${path}/`)) return UNKNOWN;
    this.addresses ??= this.allAddresses();
    const found = this.addresses.get(path);
    if (found !== undefined) return { kind: "file", path: found };
    if ([path, ...foldersAbove(path)].some((above) => symlinks.has(above))) return UNKNOWN;
    return { kind: "dead", path, reason: "no-address" };
  }

  /** Without directory URLs, hosts such as GitHub Pages still serve `page.html` for `page`. */
  private allAddresses(): Map<string, string> {
    const { files, redirects, docsDir } = this.site;
    const served = [...redirects, ...files].filter(
      (path) => isInside(docsDir, path) && this.isPublished(path),
    );
    return new Map(served.map((path) => [addressOf(path), path]));
  }

  /** The build moves each sub-site to a top-level folder of the main site, named by its `site_name`. */
  private mayCrossParts(from: string, path: string): boolean {
    const { parts, docsDir, files } = this.site;
    const owner = ownerOf(parts, from);
    if (parts.length === 1 || !owner) return false;
    if (owner !== parts[0]) return !isInside(owner.docsDir, path);
    const top = foldersAbove(path).findLast((folder) => isInside(docsDir, folder));
    return top !== undefined && ![...files].some((file) => isInside(top, file));
  }

  /** The i18n plugin fills each language's gaps from the default language. */
  private inDefaultLanguage(path: string): string[] {
    const { languages, docsDir } = this.site;
    if (!languages) return [];
    if (languages.structure === "suffix") {
      return [withoutLanguageSuffix(this.site, path).replace(/\.\w+$/, `.${languages.default}$&`)];
    }
    if (!isTranslation(this.site, path)) return [];
    return [joinPath(defaultLanguageFolder(this.site), pathWithin(docsDir, path).replace(/^[^/]*/, "."))];
  }

  private uses(plugins: readonly string[]): boolean {
    return plugins.some((plugin) => this.site.plugins.includes(plugin));
  }
}

/** The id that a link asks for. Empty when it names none. */
export function fragmentOf(target: string): string {
  // What follows `:~:` is text for the browser to highlight.
  return decoded(/#(.*)/s.exec(target)?.[1]?.replace(/:~:.*/s, "") ?? "");
}

function addressOf(path: string): string {
  return isIndexPage(path) || /(^|\/)index\.html$/.test(path) ? folderOf(path) : path.replace(/\.md$/, "");
}

/** Unlike `decodeURIComponent`, and like Python, this accepts a `%` that starts no escape. */
function decoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}
