import { posix } from "node:path";

/** Joins and normalises. The snapshot's root is "", and no path ends in a slash. */
export function joinPath(...parts: readonly string[]): string {
  const path = posix.join(...parts).replace(/\/$/, "");
  return path === "." ? "" : path;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** The folders above a path, nearest first, without the root. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let folder = folderOf(path); folder !== ""; folder = folderOf(folder)) folders.push(folder);
  return folders;
}

export function isInside(folder: string, path: string): boolean {
  return folder === "" || path.startsWith(`${folder}/`);
}

/** The rest of a path that is inside the folder. */
export function pathWithin(folder: string, path: string): string {
  return folder === "" ? path : path.slice(folder.length + 1);
}

export function isIndexPage(path: string): boolean {
  return /(^|\/)(index|README)\.md$/.test(path);
}
