import type { Change, ChangedFile, FileRole } from "../../change/change.ts";
import { hunksOf, patchLines, type PatchLine } from "../../change/patch.ts";
import type { Settings } from "../../settings/schema.ts";
import { clip, leading, paragraphs, untrusted } from "../prompt-text.ts";

export interface DiffText {
  readonly text: string;
  /** Files that are missing from the text, in whole or in part. */
  readonly unshownFiles: readonly string[];
}

const DIFF_BUDGET = 160_000;
const CONTEXT_BUDGET = 16_000;
const NAMES_BUDGET = 3000;
const MAX_LINE_LENGTH = 400;
const CONTEXT_LINES = 12;

/** The most that one file may take, so that a huge one cannot crowd out the rest. */
const FILE_BUDGET: Readonly<Record<FileRole, number>> = {
  relevant: 60_000,
  source: 40_000,
  prose: 6000,
  test: 5000,
  tooling: 2000,
  generated: 2000,
  lock: 0,
};

/** The diff with line numbers to cite. Files come most relevant first, so those are what a tight budget keeps. */
export function diffText(change: Change, settings: Settings["pr_analysis"], room: number): DiffText {
  const blocks: string[] = [];
  const unshownFiles: string[] = [];
  let diffLeft = DIFF_BUDGET * room;
  let contextLeft = settings.fetch_full_contents ? CONTEXT_BUDGET * room : 0;

  for (const [index, file] of change.files.entries()) {
    const bare = patchRows(file);
    const rows = leading(bare, Math.min(diffLeft, FILE_BUDGET[file.role]), (row) => row);
    diffLeft -= lengthOf(rows);
    if (rows.length < bare.length) {
      unshownFiles.push(file.path);
      if (rows.length > 0) blocks.push(fileBlock(file, [...rows, "[the rest of this diff did not fit]"]));
      continue;
    }
    const widened = index < settings.max_files ? (contextRows(file) ?? bare) : bare;
    const extra = lengthOf(widened) - lengthOf(bare);
    const fits = contextLeft > 0 && extra <= Math.min(contextLeft, settings.max_content_per_file);
    if (fits) contextLeft -= Math.max(extra, 0);
    blocks.push(fileBlock(file, fits ? widened : bare));
  }

  const missing = [...unshownFiles, ...change.unread.map(({ path }) => path)].join(", ");
  const notice = missing && untrusted("changed_but_not_fully_shown", clip(missing, NAMES_BUDGET * room));
  return { text: paragraphs(...blocks, notice), unshownFiles };
}

function fileBlock({ path, previousPath, status }: ChangedFile, rows: readonly string[]): string {
  const attributes = { path, status: status === "renamed" ? `renamed from ${previousPath}` : status };
  return untrusted("file", rows.join("\n"), attributes);
}

function patchRows(file: ChangedFile): string[] {
  return hunksOf(file.patch).flatMap(({ heading, lines }) => [`@@ ${heading}`.trim(), ...lines.map(row)]);
}

/** The patch with more of the file around each hunk. Undefined when the file was not read whole. */
function contextRows(file: ChangedFile): string[] | undefined {
  if (file.before === undefined || file.after === undefined) return undefined;
  const source = file.after.split(/\r?\n/);
  const lines = patchLines(file.patch);
  const rows: string[] = [];
  let shown = 0;
  const showUpTo = (last: number, first = shown + 1): void => {
    if (first > shown + 1) rows.push("@@");
    for (let number = Math.max(first, shown + 1); number <= Math.min(last, source.length); number++) {
      rows.push(row({ kind: "context", number, text: source[number - 1] ?? "" }));
      shown = number;
    }
  };
  for (const line of lines) {
    if (line.kind !== "removed") {
      if (shown > 0) showUpTo(Math.min(shown + CONTEXT_LINES, line.number - 1));
      showUpTo(line.number - 1, line.number - CONTEXT_LINES);
      shown = line.number;
    }
    rows.push(row(line));
  }
  showUpTo(shown + CONTEXT_LINES);
  return rows;
}

function row({ kind, number, text }: PatchLine): string {
  const sign = { added: "+", removed: "-", context: " " }[kind];
  return `${sign}${number} ${clip(text, MAX_LINE_LENGTH)}`;
}

function lengthOf(rows: readonly string[]): number {
  return rows.reduce((sum, text) => sum + text.length + 1, 0);
}
