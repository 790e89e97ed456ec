export type CodeSpan = {
  /** `start` and `end` enclose the backticks; `text` is what they hold, trimmed. */
  readonly start: number;
  readonly end: number;
  readonly text: string;
};

/** Stands in for a character that has no meaning as markup. */
export const MASK = "\u0002";

const ESCAPE = /\\[\\`*_{}[\]()>#+.!|-]/g;

export function codeSpansOf(line: string): CodeSpan[] {
  if (!line.includes("`")) return [];
  // Plain numbers, since an object for each run makes a long line mostly garbage collection.
  const runs: number[] = [];
  for (let at = line.indexOf("`"); at !== -1; at = line.indexOf("`", at + runLength(line, at))) runs.push(at);
  // Starts by length, last first, so that an opener finds its closer without a search.
  const starts = new Map<number, number[]>();
  for (const start of runs.toReversed()) {
    const same = starts.get(runLength(line, start));
    if (same) same.push(start);
    else starts.set(runLength(line, start), [start]);
  }
  const spans: CodeSpan[] = [];
  let end = 0;
  for (const first of runs) {
    const whole = runLength(line, first);
    starts.get(whole)?.pop();
    if (first < end) continue;
    const start = isEscaped(line, first) ? first + 1 : first;
    // Python-Markdown tries ever shorter openers when a run has no closer of its own length.
    for (let length = first + whole - start; length > 0; length -= 1) {
      const closer = starts.get(length)?.at(-1);
      if (closer === undefined) continue;
      end = closer + length;
      spans.push({ start, end, text: line.slice(start + length, closer).trim() });
      break;
    }
  }
  return spans;
}

function runLength(line: string, start: number): number {
  let end = start;
  while (line[end] === "`") end++;
  return end - start;
}

/** The same text, of the same length, with code spans, escapes and comments masked. */
export function maskLiterals(text: string): string {
  const masked = maskRanges(text, codeSpansOf(text)).replace(ESCAPE, MASK + MASK);
  return maskRanges(masked, commentsOf(masked));
}

export function withoutEscapes(text: string): string {
  return text.replace(ESCAPE, (escape) => escape.slice(1));
}

export function commentsOf(text: string): { start: number; end: number }[] {
  const comments = [];
  for (let start = text.indexOf("<!--"); start !== -1;) {
    const close = text.indexOf("-->", start);
    if (close === -1) break;
    comments.push({ start, end: close + 3 });
    start = text.indexOf("<!--", close);
  }
  return comments;
}

export function maskRanges(text: string, ranges: readonly { start: number; end: number }[]): string {
  let masked = "";
  for (const { start, end } of ranges) {
    masked += text.slice(masked.length, start) + MASK.repeat(end - start);
  }
  return masked + text.slice(masked.length);
}

function isEscaped(text: string, index: number): boolean {
  let first = index;
  while (text[first - 1] === "\\") first -= 1;
  return (index - first) % 2 === 1;
}
