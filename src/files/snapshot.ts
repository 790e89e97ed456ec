import { createHash } from "node:crypto";

/** Read-only files at one moment: a commit on GitHub, a commit on disk, or a plain folder. */
export interface Snapshot {
  /** The files in a folder ("" is the root), sorted by path. A folder that does not exist has none. */
  list(folder: string, depth: "shallow" | "deep"): Promise<FileEntry[]>;
  /**
   * Reads many files at once. A path that is not a file is absent from the result.
   * A symlink is never followed: its content is its target, as in git.
   */
  read(paths: readonly string[], maxBytes: number): Promise<Map<string, Uint8Array | "too-large">>;
}

export interface FileEntry {
  /** From the snapshot's root, with forward slashes. */
  readonly path: string;
  readonly kind: "file" | "executable" | "symlink";
  readonly size: number;
}

/** A file's whole new text. */
export interface FileWrite {
  readonly path: string;
  readonly text: string;
}

/** The id that git gives these bytes. */
export function blobId(bytes: Uint8Array): string {
  return createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
}
