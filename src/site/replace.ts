import { closestText } from "./markdown/closest.ts";
import { bomLength } from "./markdown/split.ts";
import { endOf, rewrite, type Anchored } from "./rewrite.ts";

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

type Located = Anchored & { readonly index: number };

const LONE_SURROGATE = /\p{Surrogate}/u;
const LISTED_OCCURRENCES = 10;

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

function withLf(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
