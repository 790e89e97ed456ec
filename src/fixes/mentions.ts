import { codeSpansOf, commentsOf, maskRanges } from "../site/markdown/inline.ts";
import type { Line } from "../site/markdown/lines.ts";
import { hasWord, wholeWordsIn, wordsOf } from "./names.ts";
import type { Passage } from "./passages.ts";
import { looksBack } from "./past.ts";

const OPENS_ENTRY = /^(?:[-*] +|\*\*)?`(?:\w+\.)*(\w+)\(/gm;
const MAX_ENTRY_LENGTH = 2000;

/** One whole occurrence of a name, with what surrounds it. */
export interface Mention {
  readonly name: string;
  /** Its offset in the page. */
  readonly start: number;
  /** A "cell" is a table cell that holds the name and little else, without backticks. */
  readonly place: "fence" | "span" | "cell" | "prose";
  /** The rest of its fence, span, cell or paragraph, on either side. */
  readonly before: string;
  readonly after: string;
  readonly line: Line;
  readonly passage: Passage;
  readonly page: string;
}

type Range = { readonly start: number; readonly end: number };

/** Bounds the work for one mention, however long its fence is. */
const REACH = 4000;
const ADDRESS = /\b[a-z]{2,9}:\/\/[^\s`"'<>)]+/g;
const MARKUP = /\]\([^)\n]*\)|\]\[[^\]\n]*\]|^ *\[[^\]^\n]+\]:.*|\{[:#. ][^{}\n]*\}|<[a-zA-Z][^<>\n]*>/gm;
const INCLUDE = /^[\s>]*(?:-+8<-+|\{[!%*])/;
const FILE_ENDING = /^\.(?:md|py|[jt]sx?|rs|go|cs|java|html|txt|png|svg|ya?ml|toml)\b(?!\()/;

export function mentionsOf(name: string, passages: readonly Passage[], page: string): Mention[] {
  return passages.flatMap((passage) => {
    const offsets = wholeWordsIn(passage.text, name);
    if (offsets.length === 0) return [];
    const { text, kind } = passage;
    const spans = kind === "code" ? [] : codeSpansOf(text);
    const prose = kind === "code" ? "" : maskRanges(text, spans);
    const hidden = [...rangesOf(text, ADDRESS), ...rangesOf(prose, MARKUP), ...commentsOf(prose)];
    return offsets.flatMap((at): Mention[] => {
      const start = passage.start + at;
      const line = passage.lines.findLast((candidate) => candidate.start <= start);
      if (!line || hidden.some((range) => holds(range, at)) || INCLUDE.test(line.text)) return [];
      if (kind === "code" ? isOldCode(line, passage) : looksBack(sentenceAt(prose, at))) return [];
      const span = spans.find((range) => holds(range, at));
      const { place, start: from, end: to } = surroundings(passage, at, name, span);
      const before = text.slice(Math.max(from, at - REACH), at);
      const after = text.slice(at + name.length, Math.min(to, at + REACH));
      return FILE_ENDING.test(after) ? [] : [{ name, start, place, before, after, line, passage, page }];
    });
  });
}

/** The cells of a table row, without their padding. */
export function cellsOf(row: string): Range[] {
  const masked = maskRanges(row, codeSpansOf(row)).replaceAll("\\|", "__");
  return rangesOf(
    masked.replace(/^[\s>]*\|/, (edge) => "|".repeat(edge.length)),
    /[^|]+/g,
  ).map(({ start, end }) => {
    const cell = row.slice(start, end);
    const from = start + cell.length - cell.trimStart().length;
    return { start: from, end: from + cell.trim().length };
  });
}

/** Whether the name stands for itself, as in a list of options, rather than within other code. */
export function standsAlone({ place, before, after }: Mention): boolean {
  return (
    place !== "fence" &&
    place !== "prose" &&
    /^(?:(?:async )?def )?\.?$/.test(before.trim()) &&
    /^(?:$|\??\s*[=:(])/.test(after.trim())
  );
}

/** Whether a heading above the mention names the owner. Within code-like headings, only the nearest counts. */
export function isInSectionAbout({ passage, page, start }: Mention, owner: string): boolean {
  const wanted = wordsOf(owner).join(" ");
  for (const { text } of passage.trail.toReversed()) {
    if (hasWord(text, owner) || (wanted !== "" && wordsOf(text).join(" ") === wanted)) return true;
  }
  // A page with no heading for each function still opens each one's entry with its signature.
  const entry =
    page
      .slice(Math.max(start - MAX_ENTRY_LENGTH, 0), start)
      .split(/^#{1,6} /m)
      .at(-1) ?? "";
  return [...entry.matchAll(OPENS_ENTRY)].at(-1)?.[1] === owner;
}

export function lineBefore({ before }: Mention): string {
  return before.slice(Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1);
}

function surroundings(
  { kind, text }: Passage,
  at: number,
  name: string,
  span: Range | undefined,
): Range & Pick<Mention, "place"> {
  if (span) {
    const ticks = text.slice(span.start, span.end).search(/[^`]/);
    return { place: "span", start: span.start + ticks, end: span.end - ticks };
  }
  const cell = kind === "table" ? cellsOf(text).find((range) => holds(range, at)) : undefined;
  const rest = cell && text.slice(cell.start, cell.end).replace(name, "");
  if (cell && /^(?:-\w, |[A-Z]+ )?\**(?:\(\)|[ =][<[A-Z][\w<>[\]]*)?\**$/.test(rest ?? "")) {
    return {
      place: "cell",
      start: text[at - 1] === "*" ? at : cell.start,
      end: text[at - 1] === "*" ? at + name.length : cell.end,
    };
  }
  return { place: kind === "code" ? "fence" : "prose", start: 0, end: text.length };
}

function isOldCode({ text }: Line, { language }: Passage): boolean {
  if (/^(?:diff|patch|udiff)/.test(language) && /^[\s>]*-/.test(text)) return true;
  return looksBack(/(?:#|\/\/) .*/.exec(text)?.[0] ?? "");
}

/** The sentence around an offset, and the one after it, which may say "It was removed". */
function sentenceAt(prose: string, at: number): string {
  const ends = rangesOf(prose, /[.!?]\s+(?=\S)/g).map(({ end }) => end);
  const [end, next] = ends.filter((offset) => offset > at);
  const continues = end !== undefined && /^(?:It|This|That)\b/.test(prose.slice(end, end + 5));
  return prose.slice(ends.findLast((offset) => offset <= at) ?? 0, continues ? next : end);
}

function rangesOf(text: string, pattern: RegExp): Range[] {
  return [...text.matchAll(pattern)].map(({ index, 0: match }) => ({
    start: index,
    end: index + match.length,
  }));
}

function holds({ start, end }: Range, at: number): boolean {
  return start <= at && at < end;
}
