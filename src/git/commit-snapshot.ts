import { entriesIn } from "../files/memory.ts";
import type { FileEntry, Snapshot } from "../files/snapshot.ts";
import { git } from "./git.ts";

const KINDS: Readonly<Record<string, FileEntry["kind"]>> = { "100755": "executable", "120000": "symlink" };
const TREE_ROW = /^(\d+) blob \w+ +(\S+)\t(.*)$/s;
const BLOB_HEADER = /^(\w+) blob (\d+)$/;

/** The files of a commit, read from git, so that no work tree is needed. */
export function commitSnapshot(repository: string, commit: string): Snapshot {
  return {
    async list(folder, depth) {
      const args = ["ls-tree", "-lz", "--full-tree", ...(depth === "deep" ? ["-r"] : []), commit];
      const rows = (await git(repository, folder === "" ? args : [...args, "--", `${folder}/`])).toString();
      const entries = rows.split("\0").flatMap((row) => {
        const [, mode = "", size, path] = TREE_ROW.exec(row) ?? [];
        return path === undefined ? [] : [{ path, kind: KINDS[mode] ?? "file", size: Number(size) || 0 }];
      });
      return entriesIn(entries, folder, depth);
    },

    async read(wanted, maxBytes) {
      const found = new Map<string, Uint8Array | "too-large">();
      const paths = wanted.filter((path) => !/[\r\n]|^\.\.?\//.test(path));
      if (paths.length === 0) return found;

      const names = paths.map((path) => `${commit}:${path}\n`).join("");
      const headers = (await git(repository, ["cat-file", "--batch-check", "--buffer"], names))
        .toString()
        .split("\n");
      const blobs = paths.flatMap((path, index) => {
        const [header, id, size] = BLOB_HEADER.exec(headers[index] ?? "") ?? [];
        if (header === undefined) return [];
        if (Number(size) <= maxBytes) return [{ path, id: id ?? "", header, size: Number(size) }];
        found.set(path, "too-large");
        return [];
      });

      const output = await git(
        repository,
        ["cat-file", "--batch", "--buffer"],
        blobs.map(({ id }) => `${id}\n`).join(""),
      );
      let offset = 0;
      for (const { path, header, size } of blobs) {
        offset += header.length + 1;
        found.set(path, output.subarray(offset, offset + size));
        offset += size + 1;
      }
      return found;
    },
  };
}
