import { codeSpansOf, maskRanges } from "../site/markdown/inline.ts";
import { fencesOf, scanLines, type Fence, type Line } from "../site/markdown/lines.ts";
import { plainText } from "../site/replace.ts";

/** One version of a page, read once for all the checks. */
export interface ScannedPage {
  /** With LF endings and no byte order mark. */
  readonly text: string;
  readonly lines: readonly Line[];
  readonly fences: readonly Fence[];
}

export function scanPage(source: string): ScannedPage {
  const text = plainText(source);
  const lines = scanLines(text);
  return { text, lines, fences: fencesOf(lines) };
}

export function contentOf({ text, margin }: Line): string {
  return text.slice(margin);
}

/** In columns, a tab counting as four. */
export function indentOf(text: string): number {
  return text.slice(0, text.length - text.trimStart().length).replaceAll("\t", "    ").length;
}

/** The same text, of the same length, with its code spans masked. */
export function withoutCode(text: string): string {
  return maskRanges(text, codeSpansOf(text));
}

/** Only SuperFences reads a fence that is indented or quoted. */
export function isNested({ lines }: ScannedPage, { firstLine }: Fence): boolean {
  return /^[\s>]/.test(lines[firstLine - 1]?.text ?? "");
}
