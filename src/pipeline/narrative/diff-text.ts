import type { Change, ChangedFile, FileRole } from "../../change/change.ts";
import type { Enclosure } from "../../change/facts/fact.ts";
import { hunksOf, patchLines, type PatchLine } from "../../change/patch.ts";
import type { Settings } from "../../settings/schema.ts";
import { clip, paragraphs } from "../../text/compose.ts";
import { leading, untrusted } from "../prompt-text.ts";

export interface DiffText {
  readonly text: string;
  /** Files that are missing from the text, in whole or in part. */
  readonly unshownFiles: readonly string[];
}

const DIFF_BUDGET = 160_000;
const CONTEXT_BUDGET = 16_000;
const NAMES_BUDGET = 3000;
const MAX_LINE_LENGTH = 400;
/** Lines shown on each side of a hunk: inside its declaration, and where the file has none that is known. */
const ENCLOSED_LINES = 20;
const CONTEXT_LINES = 8;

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
    const enclosures = change.enclosures.filter((enclosure) => enclosure.file === file.path);
    const widened = index < settings.max_files ? (contextRows(file, enclosures) ?? bare) : bare;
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

/** The patch, widened to the declarations that enclose it. Undefined when the file was not read whole. */
function contextRows(file: ChangedFile, enclosures: readonly Enclosure[]): string[] | undefined {
  if (file.before === undefined || file.after === undefined) return undefined;
  const source = file.after.split(/\r?\n/);
  const lines = patchLines(file.patch);

  const wanted = new Set<number>();
  for (const { number } of lines.filter(({ kind }) => kind !== "removed")) {
    const around = enclosures.find(({ firstLine, lastLine }) => firstLine <= number && number <= lastLine);
    const reach = around ? ENCLOSED_LINES : enclosures.length > 0 ? 0 : CONTEXT_LINES;
    const last = Math.min(number + reach, around?.lastLine ?? source.length);
    for (let near = Math.max(number - reach, around?.firstLine ?? 1); near <= last; near++) wanted.add(near);
    // However long a declaration is, its first line says what it is.
    if (around) wanted.add(around.firstLine);
  }

  const rows: string[] = [];
  let shown = 0;
  const show = (line: PatchLine): void => {
    if (line.number > shown + 1) rows.push("@@");
    rows.push(row(line));
    shown = line.number;
  };
  const showContextBefore = (end: number): void => {
    for (let number = shown + 1; number < end; number++) {
      if (wanted.has(number)) show({ kind: "context", number, text: source[number - 1] ?? "" });
    }
  };
  for (const line of lines) {
    if (line.kind === "removed") rows.push(row(line));
    else {
      showContextBefore(line.number);
      show(line);
    }
  }
  showContextBefore(source.length + 1);
  return rows;
}

function row({ kind, number, text }: PatchLine): string {
  const sign = { added: "+", removed: "-", context: " " }[kind];
  return `${sign}${number} ${clip(text, MAX_LINE_LENGTH)}`;
}

function lengthOf(rows: readonly string[]): number {
  return rows.reduce((sum, text) => sum + text.length + 1, 0);
}
