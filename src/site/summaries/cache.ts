import { z } from "zod";
import { Failure } from "../../failure.ts";
import type { Snapshot } from "../../files/snapshot.ts";
import { formatBytes, LIMITS } from "../../limits.ts";
import { decodeUtf8 } from "../../text/decode.ts";
import { isMapping, parseYaml } from "../../text/yaml.ts";
import { foldersAbove } from "../paths.ts";
import type { Site } from "../site.ts";

export const CACHE_VERSION = 1;

const Entry = z.object({
  content_sha: z.string(),
  description: z.string().min(1),
  description_updated_at: z.string().optional().catch(undefined),
  source_last_modified_at: z.string().optional().catch(undefined),
});

/** What a page is about, under the keys that the file uses. */
export type Summary = Readonly<z.infer<typeof Entry>>;
export type Summaries = ReadonlyMap<string, Summary>;

export interface SummaryCache {
  readonly path: string;
  /** Absent until the file exists. */
  readonly text?: string;
  /** By page path. An entry that cannot be read counts as missing. */
  readonly summaries: Summaries;
}

/** Throws a `Failure` when something is at the path that docNerd must not write over. */
export async function loadCache(files: Snapshot, site: Site, path: string): Promise<SummaryCache> {
  if (site.symlinks.has(path)) throw unusable(path, "is a link to another file");
  const blocker = foldersAbove(path).find((folder) => site.files.has(folder));
  if (blocker !== undefined) throw unusable(path, `is below \`${blocker}\`, which is not a folder`);
  if ([...site.files].some((file) => file.startsWith(`${path}/`))) throw unusable(path, "is a folder");
  return site.files.has(path) ? readCache(files, path) : { path, summaries: new Map() };
}

export async function readCache(files: Snapshot, path: string): Promise<SummaryCache> {
  const bytes = (await files.read([path], LIMITS.summaryCacheBytes)).get(path);
  if (bytes === undefined) return { path, summaries: new Map() };
  if (bytes === "too-large")
    throw unusable(path, `is over the limit of ${formatBytes(LIMITS.summaryCacheBytes)}`);
  const text = decodeUtf8(bytes);
  if (text === undefined) throw unusable(path, "is not UTF-8");
  return parseCache(text, path);
}

export function parseCache(text: string, path: string): SummaryCache {
  const { value } = parseYaml(text, path);
  const { version, files }: Record<string, unknown> = isMapping(value) ? value : {};
  if (typeof version === "number" && version > CACHE_VERSION) {
    throw unusable(path, `has version ${version}, and this docNerd reads version ${CACHE_VERSION}`);
  }
  const entries = files === null ? {} : files;
  if (version !== CACHE_VERSION || !isMapping(entries)) throw unusable(path, "is not a summary cache");
  const summaries = new Map<string, Summary>();
  for (const [page, entry] of Object.entries(entries)) {
    const { data } = Entry.safeParse(entry);
    if (data) summaries.set(page, data);
  }
  return { path, text, summaries };
}

function unusable(path: string, reason: string): Failure {
  return new Failure(`\`${path}\` ${reason}. Remove it, or point \`docnerd_cache.path\` elsewhere.`);
}
