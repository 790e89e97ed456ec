import { diffArrays } from "diff";
import { closestText } from "./markdown/closest.ts";
import { bomLength, splitLines } from "./markdown/split.ts";

export type Replacement = { readonly find: string; readonly replace: string };

export type ReplacementProblem = {
  /** The replacement's place in the list, from 0. */
  readonly index: number;
  readonly reason: "empty" | "missing" | "ambiguous" | "overlapping" | "malformed";
  /** Written for the model's repair turn. */
  readonly message: string;
};

export type ReplacementResult =
  | { readonly kind: "applied"; readonly text: string }
  | { readonly kind: "refused"; readonly problems: ReplacementProblem[] };

/** A replacement with LF endings, and where its anchor lies in the plain text. */
type Located = Replacement & { readonly index: number; readonly start: number };

const LONE_SURROGATE = /\p{Surrogate}/u;
const LISTED_OCCURRENCES = 10;
/** Aligning lines is quadratic in the number that differ. Beyond this, a passage counts as new. */
const MOST_CHANGED_LINES = 2000;

/** The page as the model sees it: no byte order mark, and LF endings only. */
export function plainText(text: string): string {
  return withLf(text.slice(bomLength(text)));
}

/**
 * Applies every replacement or none. Each anchor is matched against the original page,
 * ignoring only the style of line endings, and must occur exactly once.
 */
export function applyReplacements(text: string, replacements: readonly Replacement[]): ReplacementResult {
  const plain = plainText(text);
  const results = replacements.map((replacement, index) => locate(plain, replacement, index));
  const located = results.filter((result) => "start" in result).sort((a, b) => a.start - b.start);
  const problems = [...results.filter((result) => "reason" in result), ...overlaps(located)];
  if (problems.length === 0) return { kind: "applied", text: rewrite(text, plain, located) };
  return { kind: "refused", problems: problems.sort((a, b) => a.index - b.index) };
}

function locate(plain: string, given: Replacement, index: number): Located | ReplacementProblem {
  const find = withLf(given.find);
  const replace = withLf(given.replace);
  if (LONE_SURROGATE.test(find) || LONE_SURROGATE.test(replace)) {
    const message = "The text holds half of a Unicode surrogate pair. Write whole characters.";
    return { index, reason: "malformed", message };
  }
  if (find === "") {
    if (plain === "") return { index, start: 0, find, replace };
    const message =
      "`find` is empty. To insert text, quote a line next to it and repeat that line in `replace`.";
    return { index, reason: "empty", message };
  }
  const starts = occurrences(plain, find);
  const [start] = starts;
  if (start === undefined) return { index, reason: "missing", message: missing(plain, find) };
  if (starts.length > 1) return { index, reason: "ambiguous", message: ambiguous(plain, starts) };
  return { index, start, find, replace };
}

/** Overlapping occurrences count. Stops one past the number that a message lists. */
function occurrences(plain: string, find: string): number[] {
  const starts: number[] = [];
  let start = plain.indexOf(find);
  while (start !== -1 && starts.push(start) <= LISTED_OCCURRENCES) {
    start = plain.indexOf(find, start + 1);
  }
  return starts;
}

function missing(plain: string, find: string): string {
  const closest = closestText(plain, find);
  const problem = "`find` does not occur in the page.";
  if (!closest) return `${problem} Copy it from the page, character for character.`;
  const hint = closest.differences.length > 0 ? ` It has ${closest.differences.join(" and ")}.` : "";
  const quoted = `<closest>${closest.text}</closest>`;
  return `${problem} The closest text starts on line ${closest.line}.${hint} If you mean it, copy it exactly:\n${quoted}`;
}

function ambiguous(plain: string, starts: readonly number[]): string {
  const lines = starts.slice(0, LISTED_OCCURRENCES).map((start) => lineAt(plain, start));
  const more = starts.length > LISTED_OCCURRENCES ? " and further on" : "";
  return `\`find\` occurs more than once, on lines ${lines.join(", ")}${more}. Add neighbouring text until it occurs once.`;
}

function lineAt(plain: string, offset: number): number {
  return plain.slice(0, offset).split("\n").length;
}

function overlaps(located: readonly Located[]): ReplacementProblem[] {
  const problems: ReplacementProblem[] = [];
  let furthest: Located | undefined;
  for (const next of located) {
    if (furthest && (next.start < endOf(furthest) || next.start === furthest.start)) {
      const other = JSON.stringify(furthest.find.slice(0, 60));
      const message = `\`find\` overlaps that of another replacement, which starts with ${other}. Merge the two into one.`;
      problems.push({ index: next.index, reason: "overlapping", message });
    }
    if (!furthest || endOf(next) > endOf(furthest)) furthest = next;
  }
  return problems;
}

function endOf({ start, find }: Located): number {
  return start + find.length;
}

/** Edits the plain text, and gives each of its newlines an ending of the original's. */
function rewrite(text: string, plain: string, located: readonly Located[]): string {
  const original = splitLines(text).flatMap(({ ending }) => ending || []);
  const endings: string[][] = [];
  let edited = "";
  let offset = 0;
  let line = 0;
  for (const edit of widenToLines(plain, located)) {
    const untouched = plain.slice(offset, edit.start);
    const first = line + newlinesIn(untouched);
    endings.push(original.slice(line, first), endingsAfter(edit, original, first));
    edited += untouched + edit.replace;
    offset = endOf(edit);
    line = first + newlinesIn(edit.find);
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

/** Extends edits to whole lines, joining those that share one, so that lines can be compared. */
function widenToLines(plain: string, located: readonly Located[]): Located[] {
  const widened: Located[] = [];
  let replace = "";
  let start: number | undefined;
  located.forEach((edit, position) => {
    if (start === undefined) {
      start = edit.start === 0 ? 0 : plain.lastIndexOf("\n", edit.start - 1) + 1;
      replace = plain.slice(start, edit.start);
    }
    const end = plain.indexOf("\n", endOf(edit)) + 1 || plain.length;
    const next = located[position + 1]?.start ?? Infinity;
    replace += edit.replace + plain.slice(endOf(edit), Math.min(next, end));
    if (next < end) return;
    widened.push({ index: edit.index, start, find: plain.slice(start, end), replace });
    start = undefined;
  });
  return widened;
}

/** The endings of an edit's new text. `first` is the index of the line on which it starts. */
function endingsAfter(edit: Located, original: readonly string[], first: number): string[] {
  const before = linesOf(edit.find);
  const after = linesOf(edit.replace);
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
  return endings.slice(0, newlinesIn(edit.replace));
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

function newlinesIn(text: string): number {
  return text.split("\n").length - 1;
}

function withLf(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
