import { BlockReader, type BlockKind } from "./blocks.ts";
import { fenceAt } from "./fence.ts";
import { splitLines, type RawLine } from "./split.ts";

export type LineKind = BlockKind | "front-matter" | "fence-open" | "fence-close";

export type Line = {
  readonly number: number;
  /** The offset of `text` in the page. */
  readonly start: number;
  /** Without its ending, and without a byte order mark. */
  readonly text: string;
  readonly kind: LineKind;
  /** How much of `text` is the indentation, quote marks and list markers of enclosing blocks. */
  readonly margin: number;
};

export type Fence = {
  /** As written. Empty when the fence names none. */
  readonly language: string;
  readonly firstLine: number;
  /** The closer, or the last line before the point where the search for one gives up. */
  readonly lastLine: number;
  /** Without the fence's own indentation, joined with LF. */
  readonly body: string;
  readonly closed: boolean;
};

export const SNIPPET = /^[ \t>]*-+8<-+(?:[ \t]|$)/;

/**
 * Classifies each line as Python-Markdown does. A fence that is never closed keeps its
 * "fence-open" line, but what follows is read as Markdown, since that is how the site shows it.
 */
export function scanLines(text: string): Line[] {
  return [...eachLine(text)];
}

/** `scanLines` for a reader that may stop early. */
export function* eachLine(page: string): Generator<Line, void> {
  const lines = splitLines(page);
  const blocks = new BlockReader(lines);
  const frontMatterEnd = frontMatterLength(lines);
  let fenceEnd = -1;
  let fenceCloses = false;
  let index = 0;
  for (const { start, text } of lines) {
    let kind: LineKind;
    let margin = 0;
    if (index < frontMatterEnd) {
      kind = "front-matter";
    } else if (fenceCloses && index <= fenceEnd) {
      kind = index === fenceEnd ? "fence-close" : "code";
    } else {
      const fence = index > fenceEnd ? fenceAt(lines, index) : undefined;
      if (fence) {
        ({ last: fenceEnd, closed: fenceCloses } = fence);
        blocks.passFence(text);
        kind = "fence-open";
      } else {
        ({ kind, margin } = blocks.read(index, text));
        if (text.includes("8<-") && SNIPPET.test(text)) kind = "directive";
      }
    }
    index += 1;
    yield { number: index, start, text, kind, margin };
  }
}

export function fencesOf(lines: readonly Line[]): Fence[] {
  return lines.flatMap((line, index) => {
    const fence = line.kind === "fence-open" ? fenceAt(lines, index) : undefined;
    if (!fence) return [];
    const { language, last, closed, unindent } = fence;
    const body = lines
      .slice(index + 1, closed ? last : last + 1)
      .map(({ text }) => unindent(text))
      .join("\n");
    return { language, firstLine: line.number, lastLine: line.number + last - index, body, closed };
  });
}

function frontMatterLength(lines: readonly RawLine[]): number {
  if (lines[0]?.text.trimEnd() !== "---") return 0;
  const last = lines.findIndex(({ text }, index) => index > 0 && /^(?:---|\.\.\.)\s*$/.test(text));
  // MkDocs keeps the block as page text unless it is a YAML map: two rules are not front matter.
  const first = lines.slice(1, Math.max(last, 1)).find(({ text }) => /^\s*[^\s#]/.test(text));
  return first && /^\s*\{|:(?:\s|$)/.test(first.text) ? last + 1 : 0;
}
