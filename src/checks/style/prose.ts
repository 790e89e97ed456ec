import { MASK, maskLiterals, maskRanges } from "../../site/markdown/inline.ts";
import type { Line } from "../../site/markdown/lines.ts";
import { linkSpansOf } from "../../site/markdown/links.ts";
import { paragraphsOf, type Paragraph } from "../../site/markdown/paragraphs.ts";

export interface Passage extends Paragraph {
  readonly kind: Line["kind"];
  /** As long as `text`, with all that is not the author's wording masked. */
  readonly prose: string;
}

/** A stretch of a passage. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

const NOT_PROSE = new RegExp(
  [
    String.raw`^ {0,3}\[[^[\]\n]*\]:[ \t]*\S.*`,
    String.raw`<(code|kbd|samp|pre|var)\b[^<>]*>[^<>]*</\1>`,
    String.raw`</?[a-z][^<>]*>`,
    String.raw`\b(?:https?://|ftp://|www\.|mailto:)[^\s<>|]*[^\s<>|.,;:!?)]`,
    String.raw`\{\{[^{}]*\}\}|\{[^{}\n]*\}`,
    String.raw`\[[!^][^[\]\s]+\]|&#?\w+;|(?<![\w:]):[a-z][\w+-]*:(?![\w:])`,
  ].join("|"),
  "gim",
);
const ABBREVIATION = /(?:^|[^\p{L}])(?:e\.g|i\.e|vs|cf|approx|incl|fig|mrs?|ms|dr|a\.k\.a|u\.s)$/iu;
const STOP = /[.!?][*_"'”’)\]]*\s+|\|/g;

export function passagesOf(lines: readonly Line[]): Passage[] {
  return paragraphsOf(lines).map((paragraph) => ({
    ...paragraph,
    kind: lines[paragraph.firstLine - 1]?.kind ?? "prose",
    prose: proseOf(paragraph.text),
  }));
}

/** A table's cells count as sentences. */
export function sentencesOf({ prose }: Passage): Stretch[] {
  const sentences: Stretch[] = [];
  let start = 0;
  for (const { index, 0: stop } of prose.matchAll(STOP)) {
    const end = index + stop.length;
    const before = prose.slice(Math.max(index - 8, 0), index);
    const runsOn = /(?:\betc|\.\.)$/.test(before) && /\p{Ll}/u.test(prose.charAt(end));
    if (stop.startsWith(".") && (runsOn || ABBREVIATION.test(before))) continue;
    sentences.push({ start, end });
    start = end;
  }
  return [...sentences, { start, end: prose.length }];
}

/** Gives the page's line for an offset in a paragraph. */
export function lineFinder({ text, firstLine }: Paragraph): (offset: number) => number {
  const breaks = [...text.matchAll(/\n/g)].map(({ index }) => index);
  return (offset) => {
    let [low, high] = [0, breaks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((breaks[middle] ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return firstLine + low;
  };
}

function proseOf(text: string): string {
  const targets = linkSpansOf(text, (_, form) => (form === "full" ? "" : undefined))
    .map(({ labelEnd, end }) => ({ start: labelEnd, end }))
    .sort((a, b) => a.start - b.start)
    .filter(({ start }, index, all) => start >= (all[index - 1]?.end ?? 0));
  return maskRanges(maskLiterals(text), targets).replace(NOT_PROSE, (found) => MASK.repeat(found.length));
}
