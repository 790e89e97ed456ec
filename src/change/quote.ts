import type { Change, ChangedFile } from "./change.ts";
import { patchLines, sideOf, type Side } from "./patch.ts";

/** Lines copied from the source by code, so that a model cannot misquote them. */
export interface SourceQuote {
  readonly file: string;
  readonly side: Side;
  readonly line: number;
  readonly text: string;
  /** The one line to show a person in a hurry. */
  readonly keyLine: number;
}

const MAX_QUOTED_LINES = 25;
const MAX_LINE_LENGTH = 400;

/** Undefined when the change has no such line. `names` are what the quote should prove. */
export function quoteSource(
  change: Change,
  cited: { file: string; side: Side; firstLine: number; lastLine: number },
  names: readonly string[] = [],
): SourceQuote | undefined {
  const file = change.files.find(
    ({ path, previousPath }) => cited.file === path || cited.file === previousPath,
  );
  if (!file) return undefined;
  const known = knownLines(file, cited.side);
  const last = Math.min(Math.max(cited.firstLine, cited.lastLine), cited.firstLine + MAX_QUOTED_LINES - 1);
  const lines: string[] = [];
  for (let number = cited.firstLine; number <= last; number++) {
    const text = known.get(number);
    if (text === undefined) break;
    lines.push(text.slice(0, MAX_LINE_LENGTH));
  }
  if (lines.length === 0) return undefined;
  const path = cited.side === "before" ? file.previousPath : file.path;
  const changed = new Set(
    patchLines(file.patch).flatMap((line) =>
      line.kind !== "context" && sideOf(line) === cited.side ? line.number : [],
    ),
  );
  const weights = lines.map((text, index) =>
    /\w/.test(text)
      ? names.filter((name) => text.includes(name)).length + (changed.has(cited.firstLine + index) ? 1.5 : 0)
      : -1,
  );
  const keyLine = cited.firstLine + weights.indexOf(Math.max(...weights));
  return { file: path, side: cited.side, line: cited.firstLine, text: lines.join("\n"), keyLine };
}

/** Each line of one side by its number: all of them when the file was read, else those in the patch. */
export function knownLines(file: ChangedFile, side: Side): Map<number, string> {
  const whole = file[side];
  if (whole !== undefined) return new Map(whole.split(/\r?\n/).map((text, index) => [index + 1, text]));
  const lines = patchLines(file.patch).filter((line) => sideOf(line) === side);
  return new Map(lines.map(({ number, text }) => [number, text]));
}

/** The quote's key line alone. */
export function keyOf(quote: SourceQuote): SourceQuote {
  const text = quote.text.split("\n")[quote.keyLine - quote.line] ?? "";
  return { ...quote, line: quote.keyLine, text: text.trim() };
}
