import { LRUCache } from "lru-cache";
import { findCommit } from "./commits.ts";
import type { GitStore } from "./store.ts";

export interface FileDiff {
  readonly sha: string;
  readonly filename: string;
  readonly previous_filename?: string;
  readonly status: string;
  readonly additions: number;
  readonly deletions: number;
  readonly changes: number;
  readonly patch?: string;
}

const STATUSES: Record<string, string> = { A: "added", D: "removed", R: "renamed", T: "changed" };
const RAW_ENTRY = /:\d+ \d+ (\w+) (\w+) (?:R\d+\0([^\0]+)|([A-Z]))\0([^\0]+)\0/g;

/** The limits that GitHub documents for showing one file's diff. */
const MAX_PATCH = { lines: 20_000, bytes: 500_000 };

/** Two ids have the same diff in any repository, and every stage seeds the same fixture. */
const recent = new LRUCache<string, readonly FileDiff[]>({ max: 100 });

export function diffText(git: GitStore, base: string, head: string): string {
  return git.run(["diff-tree", "-r", "-M", "-p", base, head]).toString();
}

/** Both are ids, of commits or of trees. */
export function diffFiles(git: GitStore, base: string, head: string): FileDiff[] {
  // Commits differ by their dates where their trees do not. A mirror's would cost a process to read.
  const sides = [base, head].map((id) => (git.borrows ? id : (findCommit(git, id)?.tree ?? id)));
  const key = sides.join();
  const files =
    recent.get(key) ??
    parseDiff(git.run(["diff-tree", "-r", "-M", "-z", "--raw", "-p", ...sides]).toString());
  recent.set(key, files);
  return [...files];
}

/** The hunk that shows a line of the new file, cut after that line. */
export function hunkDownTo(patch: string, line: number): string | undefined {
  for (const hunk of patch.split(/\n(?=@@ )/)) {
    const rows = hunk.split("\n");
    const first = Number(/ \+(\d+)/.exec(hunk)?.[1]);
    const end = rows.flatMap((row, at) => (/^[ +]/.test(row) ? [at] : []))[line - first];
    if (end !== undefined) return rows.slice(0, end + 1).join("\n");
  }
  return undefined;
}

function parseDiff(output: string): FileDiff[] {
  const rawEnd = output.indexOf("\0\0") + 1;
  const sections = output.slice(rawEnd + 1, -1).split("\ndiff --git ");
  return [...output.slice(0, rawEnd).matchAll(RAW_ENTRY)].map(
    ([, before = "", after = "", previous, letter = "R", filename = ""]) => ({
      sha: letter === "D" ? before : after,
      filename,
      ...(previous !== undefined && { previous_filename: previous }),
      status: STATUSES[letter] ?? "modified",
      // Git prints a change of type as a deletion and then an addition.
      ...describePatch(sections.splice(0, letter === "T" ? 2 : 1)),
    }),
  );
}

function describePatch(sections: string[]): Pick<FileDiff, "additions" | "deletions" | "changes" | "patch"> {
  const lines = sections.flatMap((section) => {
    const hunks = section.indexOf("\n@@ ");
    return hunks < 0 ? [] : section.slice(hunks + 1).split("\n");
  });
  const additions = lines.filter((line) => line.startsWith("+")).length;
  const deletions = lines.filter((line) => line.startsWith("-")).length;
  const patch = lines.join("\n");
  const shown =
    patch !== "" && lines.length <= MAX_PATCH.lines && Buffer.byteLength(patch) <= MAX_PATCH.bytes;
  return { additions, deletions, changes: additions + deletions, ...(shown && { patch }) };
}
