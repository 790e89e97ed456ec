import { posix } from "node:path";
import { entriesIn } from "../files/memory.ts";
import type { FileEntry, Snapshot } from "../files/snapshot.ts";
import type { Blobs } from "./blobs.ts";
import { remembered } from "./remembered.ts";
import type { Remote } from "./remote.ts";
import { listTree, type TreeFile } from "./trees.ts";

type Depth = "shallow" | "deep";

/** Remembers its listings: they give the ids that the cache knows, and show what is not worth asking for. */
export class GitHubSnapshot implements Snapshot {
  readonly #files = new Map<string, TreeFile>();
  readonly #listed = { shallow: new Set<string>(), deep: new Set<string>() };
  readonly #loaders = {
    shallow: remembered((folder: string) => this.#load(folder, "shallow")),
    deep: remembered((folder: string) => this.#load(folder, "deep")),
  };

  constructor(
    private readonly remote: Remote,
    private readonly blobs: Blobs,
    private readonly revision: string,
  ) {}

  async list(folder: string, depth: Depth): Promise<FileEntry[]> {
    if (folder !== "" && !isTreePath(folder)) return [];
    if (!this.#covers(folder, depth)) await this.#loaders[depth](folder);
    return entriesIn([...this.#files.values()], folder, depth).map(({ path, kind, size }) => ({
      path,
      kind,
      size,
    }));
  }

  async read(paths: readonly string[], maxBytes: number): Promise<Map<string, Uint8Array | "too-large">> {
    const wanted = [...new Set(paths)].filter(isTreePath);
    const unlisted = new Set(wanted.filter((path) => !this.#covers(folderOf(path), "shallow")));
    const [listed, others] = await Promise.all([
      this.#readById(
        wanted.filter((path) => !unlisted.has(path)),
        maxBytes,
      ),
      this.blobs.readByPath(this.revision, [...unlisted], maxBytes),
    ]);
    return new Map([...listed, ...(others ?? (await this.#readById([...unlisted], maxBytes)))]);
  }

  /** Those of `paths` that are files. Lists any of their folders that is not listed yet. */
  async find(paths: readonly string[]): Promise<TreeFile[]> {
    for (const folder of new Set(paths.filter(isTreePath).map(folderOf))) {
      if (!this.#covers(folder, "shallow")) await this.#loaders.shallow(folder);
    }
    return paths.flatMap((path) => this.#files.get(path) ?? []);
  }

  async #readById(
    paths: readonly string[],
    maxBytes: number,
  ): Promise<Map<string, Uint8Array | "too-large">> {
    const files = await this.find(paths);
    const contents = await this.blobs.read(files.filter(({ size }) => size <= maxBytes));
    return new Map(files.map(({ path, id }) => [path, contents.get(id) ?? "too-large"]));
  }

  async #load(folder: string, depth: Depth): Promise<void> {
    const tree = folder === "" ? this.revision : `${this.revision}:${folder}`;
    for (const file of await listTree(this.remote, tree, folder, depth)) this.#files.set(file.path, file);
    this.#listed[depth].add(folder);
  }

  #covers(folder: string, depth: Depth): boolean {
    return (
      this.#listed[depth].has(folder) ||
      this.#listed.deep.has(folder) ||
      (folder !== "" && this.#covers(folderOf(folder), "deep"))
    );
  }
}

function folderOf(path: string): string {
  const folder = posix.dirname(path);
  return folder === "." || folder === "/" ? "" : folder;
}

/** Git stores no other kind of path, though its revision syntax would give some of them a meaning. */
function isTreePath(path: string): boolean {
  return path.split("/").every((part) => !["", ".", ".."].includes(part));
}
