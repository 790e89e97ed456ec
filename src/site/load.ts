import { posix } from "node:path";
import { Failure } from "../failure.ts";
import { blobId, type FileEntry, type Snapshot } from "../files/snapshot.ts";
import { LIMITS } from "../limits.ts";
import { decodeConfig, decodeUtf8 } from "../text/decode.ts";
import { featuresOf, navigationPluginOf } from "./config/features.ts";
import { findConfig } from "./config/find.ts";
import { partOf, subSiteConfigs } from "./config/parts.ts";
import { ConfigReader, type Config } from "./config/read.ts";
import { lockPages, type PageFile } from "./locks/lock.ts";
import { ownerOf } from "./publishing.ts";
import type { Navigation, NavigationPlugin, Site, SkippedFile } from "./site.ts";

interface SiteOptions {
  /** The config file, or its folder, when the usual search would choose another. */
  readonly config?: string;
  readonly ignore?: readonly string[];
  readonly generated?: readonly string[];
}

/** Throws as `loadSite` would when there is no site, at the cost of the listing alone. */
export async function requireSite(snapshot: Snapshot, options: SiteOptions = {}): Promise<void> {
  const entries = await snapshot.list("", "deep");
  findConfig(new Set(entries.map(({ path }) => path)), options.config);
}

/** Reads a site in one listing and, as a rule, two bulk reads: the configs, then the pages. */
export async function loadSite(snapshot: Snapshot, options: SiteOptions = {}): Promise<Site> {
  const entries = await snapshot.list("", "deep");
  const files = new Set(entries.map(({ path }) => path));
  const configPath = findConfig(files, options.config);
  const reader = new ConfigReader(snapshot, new Map(entries.map((entry) => [entry.path, entry])));
  await reader.readAhead(configPath);
  const config = await reader.config(configPath);
  const subSites = await subSiteConfigs(config, reader, files);
  const main = await partOf(config, reader);
  const parts = [main, ...(await Promise.all(subSites.map((subSite) => partOf(subSite, reader))))] as const;

  const plugin = navigationPluginOf(config);
  const isNavigation = ({ path }: { path: string }): boolean => isNavigationFile(plugin, path);
  const owned = entries.filter(
    (entry) => (entry.path.endsWith(".md") || isNavigation(entry)) && ownerOf(parts, entry.path),
  );
  refuseTooManyPages(owned.filter((entry) => !isNavigation(entry)).length, main.docsDir);
  const { texts, skipped } = await readTexts(snapshot, owned);

  const site = {
    configPath,
    docsDir: main.docsDir,
    parts,
    files,
    skipped,
    symlinks: new Set(entries.filter(({ kind }) => kind === "symlink").map(({ path }) => path)),
    globs: { ignore: options.ignore ?? [], generated: options.generated ?? [] },
    navigation: navigationOf(plugin, [config, ...subSites], texts.filter(isNavigation)),
    ...featuresOf(config, main.docsDir),
  };
  return {
    ...site,
    ...lockPages(
      texts.filter((file) => !isNavigation(file)),
      site,
    ),
  };
}

export function isNavigationFile(plugin: NavigationPlugin, path: string): boolean {
  return plugin.kind !== "none" && posix.basename(path) === plugin.fileName;
}

function refuseTooManyPages(count: number, docsDir: string): void {
  if (count <= LIMITS.pages) return;
  throw new Failure(
    `\`${docsDir}/\` holds ${count.toLocaleString("en")} pages, over the limit of ` +
      `${LIMITS.pages.toLocaleString("en")}. Point \`site.config\` at a smaller site.`,
  );
}

async function readTexts(
  snapshot: Snapshot,
  entries: readonly FileEntry[],
): Promise<{ texts: PageFile[]; skipped: SkippedFile[] }> {
  const wanted = entries.filter(({ kind, size }) => kind !== "symlink" && size <= LIMITS.pageBytes);
  const contents = await snapshot.read(
    wanted.map(({ path }) => path),
    LIMITS.pageBytes,
  );
  const results = entries.map(({ path, kind }): PageFile | SkippedFile => {
    if (kind === "symlink") return { path, reason: "symlink" };
    const bytes = contents.get(path) ?? "too-large";
    if (bytes === "too-large") return { path, reason: "too-large" };
    const text = decodeUtf8(bytes);
    return text === undefined ? { path, reason: "not-utf8" } : { path, id: blobId(bytes), text };
  });
  return {
    texts: results.filter((result) => "text" in result),
    skipped: results.filter((result) => "reason" in result),
  };
}

function navigationOf(
  plugin: NavigationPlugin,
  configs: readonly Config[],
  lists: readonly PageFile[],
): Navigation {
  const files = new Map(lists.map(({ path, text }) => [path, text]));
  const readOnly = new Map<string, string>();
  for (const { path, bytes } of configs.flatMap(({ navFile }) => navFile ?? [])) {
    const exact = decodeUtf8(bytes);
    if (exact === undefined) readOnly.set(path, decodeConfig(bytes, path));
    else files.set(path, exact);
  }
  return { plugin, files, readOnly };
}
