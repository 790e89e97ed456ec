import { posix } from "node:path";
import { Failure } from "../../failure.ts";
import type { FileEntry, Snapshot } from "../../files/snapshot.ts";
import { formatBytes, LIMITS } from "../../limits.ts";
import { decodeConfig } from "../../text/decode.ts";
import { folderOf, joinPath } from "../paths.ts";
import { isTable, parseConfig, textOf, type Table } from "./values.ts";

/** A config with all that it inherits. */
export interface Config {
  readonly path: string;
  readonly settings: Table;
  /** The file that supplies `nav`. */
  readonly navFile?: { readonly path: string; readonly bytes: Uint8Array };
}

const MAX_READ_AHEAD = 100;

/** Reads configs, following `INHERIT` and symlinks. */
export class ConfigReader {
  private readonly contents = new Map<string, Uint8Array | "too-large">();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly entries: ReadonlyMap<string, FileEntry>,
  ) {}

  /** Each read is a request, so the files that the config is likely to name come along with it. */
  async readAhead(configPath: string): Promise<void> {
    const isLikely = ({ path, size }: FileEntry): boolean =>
      /\.ya?ml$/.test(path) &&
      size <= LIMITS.settingsBytes &&
      (folderOf(path) === folderOf(configPath) || posix.basename(path).startsWith("mkdocs"));
    const likely = [...this.entries.values()].filter(isLikely).slice(0, MAX_READ_AHEAD);
    await this.fetch([configPath, ...likely.map(({ path }) => path)]);
  }

  async fetch(paths: readonly string[]): Promise<void> {
    const wanted = [...new Set(paths)].filter((path) => this.entries.has(path) && !this.contents.has(path));
    if (wanted.length === 0) return;
    for (const [path, bytes] of await this.snapshot.read(wanted, LIMITS.pageBytes)) {
      this.contents.set(path, bytes);
    }
  }

  /** `namedBy` holds the configs that led here, nearest first. */
  async config(path: string, namedBy: readonly string[] = []): Promise<Config> {
    if (namedBy.includes(path)) {
      throw new Failure(`\`${path}\` inherits from itself. Remove one \`INHERIT\` from the circle.`);
    }
    const source = await this.follow(path);
    const bytes = await this.bytesOf(source, namedBy[0]);
    const own = parseConfig(decodeConfig(bytes, source), source);
    const parentPath = textOf(own.INHERIT);
    const parent =
      parentPath === undefined
        ? undefined
        : await this.config(joinPath(folderOf(path), parentPath), [path, ...namedBy]);
    const navFile = "nav" in own ? { path: source, bytes } : parent?.navFile;
    return { path, settings: merge(parent?.settings ?? {}, own), navFile };
  }

  /** Where a path leads when it is a symlink. */
  async follow(path: string, seen: readonly string[] = []): Promise<string> {
    if (this.entries.get(path)?.kind !== "symlink" || seen.includes(path)) return path;
    const target = new TextDecoder().decode(await this.bytesOf(path));
    return this.follow(target.startsWith("/") ? target : joinPath(folderOf(path), target), [path, ...seen]);
  }

  private async bytesOf(path: string, namedBy?: string): Promise<Uint8Array> {
    await this.fetch([path]);
    const bytes = this.contents.get(path);
    if (bytes === "too-large") {
      throw new Failure(
        `\`${path}\` is over the limit of ${formatBytes(LIMITS.pageBytes)} for a site config.`,
      );
    }
    if (bytes) return bytes;
    const referrer = namedBy === undefined ? "The site's config" : `\`${namedBy}\``;
    throw new Failure(
      `${referrer} needs \`${path}\`, which is not in the repository. Commit it or correct the path.`,
    );
  }
}

/** As in MkDocs, maps merge and everything else is replaced. */
function merge(parent: Table, child: Table): Table {
  const merged = Object.entries(child).map(([key, value]): [string, unknown] => {
    const inherited = parent[key];
    return [key, isTable(inherited) && isTable(value) ? merge(inherited, value) : value];
  });
  return { ...parent, ...Object.fromEntries(merged) };
}
