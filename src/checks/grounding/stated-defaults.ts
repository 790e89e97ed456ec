import { codeSpansOf } from "../../site/markdown/inline.ts";
import { lineFinder, sentencesOf, type Passage } from "../style/prose.ts";
import { spanTerms } from "./mentions.ts";

export interface StatedDefault {
  /** Without quotes or backticks. */
  readonly value: string;
  /** What it may be the default of, likeliest first. Empty when the page names nothing. */
  readonly subjects: readonly string[];
  readonly line: number;
  readonly context: string;
}

const VALUE = String.raw`\*{0,2}(\x60[^\x60]+\x60|"[^"\s]+"|-?\d+(?:[.,]\d+)*(?: ?(?:[mµ]?s|[mh]|[KMG]i?B|(?:milli)?seconds?|minutes?|hours?|days?)\b)?(?!\w)|true\b|false\b)`;
const CLAIMS = [
  String.raw`\bdefault(?:s|ing)?(?: value)?\*{0,2}(?:\s+(?:to|is(?: now)?|of(?!\s+\S+\s+(?:is|was|has|changes?d?)\b))\s+|:\*{0,2}\s+|\s+(?=\d))${VALUE}`,
  String.raw`\bdefault(?:\s+(?!and|but|or|it|this|that|which)[\w\x60.-]+){1,4}?\s+is(?: now)?\s+${VALUE}`,
  String.raw`\(default\s+${VALUE}\)`,
  String.raw`(?:\bis|\bset to|\()\s*${VALUE}\s+by\s+default`,
].map((source) => new RegExp(source, "gi"));
const CELL = new RegExp(`^${VALUE}\\**$`, "i");
const MOST_SUBJECTS = 4;
/** How far back in a paragraph the name is looked for. */
const REACH = 600;

/** Every default that a page states, in a sentence or in a table's column. */
export function statedDefaults(passages: readonly Passage[]): StatedDefault[] {
  let heading: string[] = [];
  let column = -1;
  return passages.flatMap((passage, index) => {
    const previous = passages[index - 1];
    if (passage.kind === "heading") heading = subjectsIn(passage.text);
    if (passage.kind !== "table") {
      return inSentences(passage, [
        ...heading,
        ...subjectsIn(previous?.text.slice(0, REACH) ?? "").slice(0, 1),
      ]);
    }
    const cells = passage.text
      .replace(/^\s*\|/, "")
      .split(/(?<!\\)\|/)
      .map((cell) => cell.trim());
    if (previous?.kind !== "table" || previous.firstLine !== passage.firstLine - 1) {
      column = cells.findIndex((cell) => /^\W*default(?: value)?\W*$/i.test(cell));
      return [];
    }
    const named = cells
      .filter((_, at) => at !== column)
      .flatMap((cell) => subjectsIn(`\`${cell.replace(/[`*]/g, "")}\``));
    const subjects = named.slice(0, 2);
    const value = CELL.exec(cells[column] ?? "")?.[1];
    const stated = value
      ? [{ value: bare(value), subjects, line: passage.firstLine, context: passage.text }]
      : [];
    return [...stated, ...inSentences(passage, subjects)];
  });
}

function inSentences(passage: Passage, fallback: readonly string[]): StatedDefault[] {
  if (!/default/i.test(passage.prose)) return [];
  const lineAt = lineFinder(passage);
  const spans = codeSpansOf(passage.text);
  return sentencesOf(passage).flatMap(({ start, end }) => {
    const context = passage.text.slice(start, end);
    return CLAIMS.flatMap((claim) => [...context.matchAll(claim)]).flatMap(
      ({ index, 0: whole, 1: value = "" }) => {
        if (!/default/i.test(passage.prose.slice(start + index, start + index + whole.length))) return [];
        const at = start + index + whole.lastIndexOf(value);
        const before = spans.filter((span) => span.end <= at && span.end > at - REACH).reverse();
        const after = spans.filter((span) => span.start > at && span.start < end);
        const named = [...before, ...after].flatMap(({ text }) => subjectsIn(`\`${text}\``));
        const subjects = (named.length > 0 ? named : fallback).slice(0, MOST_SUBJECTS);
        return { value: bare(value), subjects, line: lineAt(at), context };
      },
    );
  });
}

function subjectsIn(text: string): string[] {
  return codeSpansOf(text).flatMap((span) => {
    const terms = /^(?:true|false|none|null)$/i.test(span.text) ? [] : spanTerms(span.text);
    return (terms.find(({ text: name }) => name.startsWith("--")) ?? terms.at(-1))?.text ?? [];
  });
}

function bare(value: string): string {
  return value.replace(/^`(.*)`$/s, "$1").replace(/^(["'])(.+)\1$/s, "$2");
}
