import { blobId } from "../../files/snapshot.ts";
import type { Repository, StoredFile } from "../../github/github.ts";
import { LIMITS } from "../../limits.ts";
import { decodeUtf8 } from "../../text/decode.ts";
import { areFarApart, mergeTexts } from "../../text/merge.ts";

/** One state of a file. Undefined stands for a file that does not exist. */
export interface FileState extends StoredFile {
  /** Undefined unless it is text of a size that docNerd reads. */
  readonly read: () => Promise<string | undefined>;
  /** Present when a merge made it, so that the repository does not hold it yet. */
  readonly text?: string;
  /** That merge joined changes so close that git might have seen a conflict. */
  readonly isClose?: boolean;
}

export type Merged = FileState | undefined | "conflict";
export type FileStates = ReadonlyMap<string, FileState | undefined>;

export async function statesAt(
  docs: Repository,
  commit: string,
  paths: readonly string[],
): Promise<FileStates> {
  const read = async (path: string): Promise<string | undefined> => {
    const bytes = (await docs.snapshot(commit).read([path], LIMITS.summaryCacheBytes)).get(path);
    return bytes === undefined || bytes === "too-large" ? undefined : decodeUtf8(bytes);
  };
  const entries = await docs.branches.entries(commit, paths);
  return new Map([...entries].map(([path, file]) => [path, { ...file, read: () => read(path) }]));
}

export function stateOf(text: string, kind: FileState["kind"]): FileState {
  return { id: blobId(Buffer.from(text)), kind, text, read: () => Promise.resolve(text) };
}

export function isSame(a: FileState | undefined, b: FileState | undefined): boolean {
  return a?.id === b?.id && a?.kind === b?.kind;
}

/** A three-way merge. */
export async function mergeFile(
  base: FileState | undefined,
  ours: FileState | undefined,
  theirs: FileState | undefined,
): Promise<Merged> {
  if (isSame(ours, base) || isSame(ours, theirs)) return theirs;
  if (isSame(theirs, base)) return ours;
  if (!base || !ours || !theirs) return "conflict";
  const [o, a, b] = await Promise.all([base.read(), ours.read(), theirs.read()]);
  if (o === undefined || a === undefined || b === undefined) return "conflict";
  const text = mergeTexts(o, a, b);
  if (text === undefined) return "conflict";
  return {
    ...stateOf(text, ours.kind === base.kind ? theirs.kind : ours.kind),
    isClose: !areFarApart(o, a, b),
  };
}
