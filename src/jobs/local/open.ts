import { readFileSync, statSync } from "node:fs";
import type { Change } from "../../change/change.ts";
import { readChange } from "../../change/read.ts";
import { Failure, messageOf } from "../../failure.ts";
import type { Snapshot } from "../../files/snapshot.ts";
import { folderSnapshot } from "../../git/folder.ts";
import { listRange } from "../../git/range.ts";
import { loadSettings, parseSettings, type LoadedSettings } from "../../settings/load.ts";
import type { Settings } from "../../settings/schema.ts";
import { NoSiteFailure } from "../../site/config/find.ts";
import { loadSite } from "../../site/load.ts";
import type { Site } from "../../site/site.ts";

/** A change in a git repository, and a folder that holds the site. */
export interface LocalOptions {
  readonly source: string;
  readonly base: string;
  readonly head: string;
  readonly docs: string;
  /** A settings file to use in place of the source repository's. */
  readonly config?: string;
}

export interface Local extends LoadedSettings {
  readonly change: Change;
  readonly site: Site;
  /** Where the settings and rules are read from. */
  readonly configured: Snapshot;
}

export async function openLocal({ source, base, head, docs, config }: LocalOptions): Promise<Local> {
  const listing = await listRange(source, base, head);
  // A change must not reconfigure its own run. The work tree only fills in what the base lacks, so that
  // settings can be tried before they are committed.
  const configured = withFallback(listing.before, folderSnapshot(source));
  const loaded = await localSettings(configured, config);
  const [change, site] = await Promise.all([
    readChange(listing, loaded.settings.pr_analysis),
    openSite(docs, loaded.settings),
  ]);
  return { ...loaded, change, site, configured };
}

export async function localSettings(repo: Snapshot, file: string | undefined): Promise<LoadedSettings> {
  return file === undefined ? loadSettings({ repo, host: "cli" }) : settingsIn(file);
}

export function settingsIn(file: string): LoadedSettings {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new Failure(`The settings file "${file}" cannot be read. Check its path. (${messageOf(error)})`);
  }
  return parseSettings(bytes, file, "cli");
}

export async function openSite(folder: string, settings: Settings): Promise<Site> {
  requireFolder(folder, "--docs");
  try {
    return await loadSite(folderSnapshot(folder), settings.site);
  } catch (error) {
    if (!(error instanceof NoSiteFailure)) throw error;
    throw new Failure(
      `There is no MkDocs site in "${folder}". Point --docs at the folder that holds ${settings.site.config ?? "mkdocs.yml"}.`,
    );
  }
}

export function requireFolder(folder: string, flag: string): void {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  throw new Failure(`"${folder}" is not a folder. Check the path given to ${flag}.`);
}

function withFallback(first: Snapshot, second: Snapshot): Snapshot {
  return {
    async list(folder, depth) {
      const entries = await first.list(folder, depth);
      return entries.length > 0 ? entries : second.list(folder, depth);
    },
    async read(paths, maxBytes) {
      return new Map([...(await second.read(paths, maxBytes)), ...(await first.read(paths, maxBytes))]);
    },
  };
}
