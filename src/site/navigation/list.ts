/** One line of a navigation list: a link, a section's heading, or a pattern. */
export interface Item {
  /** Counted from 1. */
  readonly line: number;
  /** The last line of the item and all that is nested in it. */
  readonly endLine: number;
  readonly depth: number;
  readonly title?: string;
  /** As written. */
  readonly link: string;
  /** Between the markers of a tool that rewrites these lines. */
  readonly generated?: boolean;
}

/** The entry to write beside a sibling. */
export interface NewItem {
  readonly title: string;
  readonly link: string;
}

/** A line without its ending or a byte order mark. */
export function lineAt(text: string, line: number): string {
  return (text.split("\n")[line - 1] ?? "").replace(/^\uFEFF+|\r$/g, "");
}

/** Adds a line after line `after`, with that line's ending. A file without a final newline stays without. */
export function insertLine(text: string, after: number, content: string): string {
  const lines = text.split(/(?<=\n)/);
  const head = lines.slice(0, after).join("");
  const ending = lines
    .slice(0, after)
    .findLast((line) => line.endsWith("\n"))
    ?.endsWith("\r\n")
    ? "\r\n"
    : "\n";
  return head.endsWith("\n") ? head + content + ending + text.slice(head.length) : head + ending + content;
}
