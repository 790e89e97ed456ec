import type { Stats } from "node:fs";
import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join, posix } from "node:path";
import { entriesIn } from "../files/memory.ts";
import type { FileEntry, Snapshot } from "../files/snapshot.ts";

/** Never part of a site, and often larger than all the rest. */
const SKIPPED_FOLDERS = new Set([".git", "node_modules", ".venv"]);

/** A plain folder. It reads synchronously, which for thousands of small files is several times faster. */
export function folderSnapshot(root: string): Snapshot {
  function walk(folder: string, depth: "shallow" | "deep"): FileEntry[] {
    return readdirSync(join(root, folder)).flatMap((name) => {
      const path = posix.join(folder, name);
      const stats = statOf(join(root, path));
      if (stats?.isDirectory())
        return depth === "deep" && !SKIPPED_FOLDERS.has(name) ? walk(path, depth) : [];
      const kind = stats && kindOf(stats);
      return kind ? [{ path, kind, size: stats.size }] : [];
    });
  }

  return {
    list(folder, depth) {
      const isFolder = folder === "" || statOf(join(root, folder))?.isDirectory();
      return Promise.resolve(isFolder ? entriesIn(walk(folder, depth), folder, depth) : []);
    },
    read(paths, maxBytes) {
      const found = new Map<string, Uint8Array | "too-large">();
      for (const path of paths) {
        const file = join(root, path);
        const stats = statOf(file);
        if (stats?.isSymbolicLink()) found.set(path, readlinkSync(file, "buffer"));
        else if (stats?.isFile()) found.set(path, stats.size > maxBytes ? "too-large" : readFileSync(file));
      }
      return Promise.resolve(found);
    },
  };
}

function statOf(file: string): Stats | undefined {
  try {
    return lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (error instanceof Error && "code" in error && error.code === "ENOTDIR") return undefined;
    throw error;
  }
}

function kindOf(stats: Stats): FileEntry["kind"] | undefined {
  if (stats.isSymbolicLink()) return "symlink";
  if (!stats.isFile()) return undefined;
  return stats.mode & 0o100 ? "executable" : "file";
}
