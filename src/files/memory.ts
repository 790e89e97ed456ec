import { posix } from "node:path";
import type { FileEntry, Snapshot } from "./snapshot.ts";

export type MemoryFile = string | Uint8Array | { readonly symlink: string };

export function memorySnapshot(files: Readonly<Record<string, MemoryFile>>): Snapshot {
  const stored = new Map(Object.entries(files).map(([path, file]) => [path, store(path, file)]));
  return {
    list(folder, depth) {
      const entries = [...stored.values()].map(({ entry }) => entry);
      return Promise.resolve(entriesIn(entries, folder, depth));
    },
    read(paths, maxBytes) {
      const found = new Map<string, Uint8Array | "too-large">();
      for (const path of paths) {
        const bytes = stored.get(path)?.bytes;
        if (bytes) found.set(path, bytes.length > maxBytes ? "too-large" : bytes);
      }
      return Promise.resolve(found);
    },
  };
}

/** Answers `Snapshot.list` from a full listing. */
export function entriesIn(all: readonly FileEntry[], folder: string, depth: "shallow" | "deep"): FileEntry[] {
  const isInside = ({ path }: FileEntry): boolean =>
    depth === "deep"
      ? folder === "" || path.startsWith(`${folder}/`)
      : posix.dirname(path) === (folder || ".");
  return all.filter(isInside).sort((a, b) => (a.path < b.path ? -1 : 1));
}

function store(path: string, file: MemoryFile): { entry: FileEntry; bytes: Uint8Array } {
  const isSymlink = typeof file === "object" && "symlink" in file;
  const bytes = Buffer.from(isSymlink ? file.symlink : file);
  return { entry: { path, kind: isSymlink ? "symlink" : "file", size: bytes.length }, bytes };
}
