export type RawLine = {
  readonly start: number;
  readonly text: string;
  /** Empty on a last line with no newline. */
  readonly ending: string;
};

/** The length of the byte order mark that a text starts with. Some editors write it twice. */
export function bomLength(text: string): number {
  let length = 0;
  while (text[length] === "\uFEFF") length += 1;
  return length;
}

/** Splits at LF, CRLF and a lone CR, as Python does. A final newline starts no further line. */
export function splitLines(text: string): RawLine[] {
  const lines: RawLine[] = [];
  const next = (character: string, from: number): number => {
    const found = text.indexOf(character, from);
    return found === -1 ? text.length : found;
  };
  let start = bomLength(text);
  let lf = -1;
  let cr = -1;
  while (start < text.length) {
    if (lf < start) lf = next("\n", start);
    if (cr < start) cr = next("\r", start);
    const end = Math.min(lf, cr);
    const ending = text.startsWith("\r\n", end) ? "\r\n" : text.charAt(end);
    lines.push({ start, text: text.slice(start, end), ending });
    start = end + ending.length;
  }
  return lines;
}
