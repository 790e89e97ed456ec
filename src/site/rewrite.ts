import { diffArrays } from "diff";
import { bomLength, splitLines } from "./markdown/split.ts";

/** A replacement with LF endings, and where its anchor lies in the plain text. */
export interface Anchored {
  readonly start: number;
  readonly find: string;
  readonly replace: string;
}

/** Aligning lines is quadratic in the number that differ. Beyond this, a passage counts as new. */
const MOST_CHANGED_LINES = 2000;

export function endOf({ start, find }: Anchored): number {
  return start + find.length;
}

/** Makes replacements that are in order and apart, and gives each newline an ending of the original's. */
export function rewrite(text: string, plain: string, anchored: readonly Anchored[]): string {
  const original = splitLines(text).flatMap(({ ending }) => ending || []);
  const endings: string[][] = [];
  let edited = "";
  let offset = 0;
  let line = 0;
  for (const replacement of widenToLines(plain, anchored)) {
    const untouched = plain.slice(offset, replacement.start);
    const first = line + newlinesIn(untouched);
    endings.push(original.slice(line, first), endingsAfter(replacement, original, first));
    edited += untouched + replacement.replace;
    offset = endOf(replacement);
    line = first + newlinesIn(replacement.find);
  }
  const all = [...endings, original.slice(line)].flat();
  const lines = (edited + plain.slice(offset)).split("\n");
  const body = lines.map((content, index) => {
    const ending = all[index] ?? "";
    // A lone CR before an empty line's LF would read as one CRLF, and the empty line would vanish.
    const fuses = content === "" && ending === "\n" && all[index - 1] === "\r";
    return content + (fuses ? "\r\n" : ending);
  });
  return text.slice(0, bomLength(text)) + body.join("");
}

/** Extends replacements to whole lines, joining those that share one, so that lines can be compared. */
function widenToLines(plain: string, anchored: readonly Anchored[]): Anchored[] {
  const widened: Anchored[] = [];
  let replace = "";
  let start: number | undefined;
  anchored.forEach((replacement, position) => {
    if (start === undefined) {
      start = replacement.start === 0 ? 0 : plain.lastIndexOf("\n", replacement.start - 1) + 1;
      replace = plain.slice(start, replacement.start);
    }
    const end = plain.indexOf("\n", endOf(replacement)) + 1 || plain.length;
    const next = anchored[position + 1]?.start ?? Infinity;
    replace += replacement.replace + plain.slice(endOf(replacement), Math.min(next, end));
    if (next < end) return;
    widened.push({ start, find: plain.slice(start, end), replace });
    start = undefined;
  });
  return widened;
}

/** The endings of a replacement's new text. `first` is the index of the line on which it starts. */
function endingsAfter(replacement: Anchored, original: readonly string[], first: number): string[] {
  const before = linesOf(replacement.find);
  const after = linesOf(replacement.replace);
  const changes = diffArrays(before, after, { maxEditLength: MOST_CHANGED_LINES }) ?? [
    { added: false, removed: true, count: before.length },
    { added: true, removed: false, count: after.length },
  ];
  const endings: string[] = [];
  let line = first;
  let removed = 0;
  for (const change of changes) {
    for (let step = 0; step < change.count && !change.removed; step += 1) {
      // A rewritten line keeps the ending of the one it replaces. A new one copies the line above.
      const source = change.added ? Math.min(line - removed + step, line - 1) : line + step;
      endings.push(original[Math.max(source, 0)] ?? original.at(-1) ?? "\n");
    }
    if (!change.added) line += change.count;
    removed = change.removed ? change.count : 0;
  }
  // The last newline lies beyond the anchor and stays, unless its whole line is the one removed.
  const lastStays = before.at(-1) === after.at(-1) || changes.at(-1)?.added === true;
  const last = original[first + before.length - 1];
  if (lastStays && last !== undefined) endings.splice(-1, 1, last);
  return endings.slice(0, newlinesIn(replacement.replace));
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

function newlinesIn(text: string): number {
  return text.split("\n").length - 1;
}
