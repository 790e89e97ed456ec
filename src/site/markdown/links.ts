import { MASK, maskLiterals, withoutEscapes } from "./inline.ts";
import { scanLines } from "./lines.ts";
import { paragraphsOf, type Paragraph } from "./paragraphs.ts";

export type Link = {
  /** As written, without angle brackets, title or backslash escapes. `%20` is not decoded. */
  readonly target: string;
  /** Where the link starts. For a reference, that is its use and not its definition. */
  readonly line: number;
  readonly kind: "link" | "image";
};

/** Link markup within one paragraph. */
export type LinkSpan = {
  readonly kind: Link["kind"];
  readonly target: string;
  readonly start: number;
  readonly labelStart: number;
  readonly labelEnd: number;
  readonly end: number;
};

type Resolve = (id: string, form: "full" | "short") => string | undefined;

const DEFINITION =
  /^ {0,3}\[([^[\]\n]*)\]:[ \t]*(?:\n[ \t]*)?(\S+)(?:[ \t\n]+(?:".*"|'.*'|\(.*\)))?[ \t]*$/gm;
const AUTOLINK = /<((?:ht|f)tps?:\/\/[^<>]*)>/gi;
const REFERENCE = /\s?\[([^[\]]*)\]/y;
const IN_ANGLES = /\(\s*<([^<>]*)>\s*(?:(?:"[^"]*"|'[^']*')\s*)?\)/y;

/** The links and images that Python-Markdown makes of a page. Those written in HTML are not. */
export function linksOf(text: string): Link[] {
  const definitions = new Map<string, string>();
  const paragraphs = paragraphsOf(scanLines(text)).map((paragraph) => ({
    ...paragraph,
    text: paragraph.text.replace(DEFINITION, (definition, id: string, target: string) => {
      definitions.set(referenceKey(id), withoutEscapes(target.replace(/^<|>$/g, "")));
      return definition.replace(/[^\n]/g, MASK);
    }),
  }));
  return paragraphs.flatMap((paragraph) => linksIn(paragraph, (id) => definitions.get(referenceKey(id))));
}

/** Links in order of their start. `resolve` gives a reference's target, if it has one. */
export function linkSpansOf(text: string, resolve: Resolve): LinkSpan[] {
  if (!text.includes("[") && !text.includes("<")) return [];
  const masked = maskLiterals(text);
  const spans = [...bracketLinks(text, masked, resolve)];
  for (const { index: start, 0: whole, 1: target = "" } of masked.matchAll(AUTOLINK)) {
    const end = start + whole.length;
    if (masked.endsWith("](", start)) continue;
    spans.push({ kind: "link", target, start, labelStart: start + 1, labelEnd: end - 1, end });
  }
  return spans.sort((a, b) => a.start - b.start);
}

function linksIn({ text, firstLine }: Paragraph, resolve: Resolve): Link[] {
  let line = firstLine;
  let newline = text.indexOf("\n");
  return linkSpansOf(text, resolve).map(({ target, kind, start }) => {
    for (; newline !== -1 && newline < start; newline = text.indexOf("\n", newline + 1)) line += 1;
    return { target, line, kind };
  });
}

function* bracketLinks(text: string, masked: string, resolve: Resolve): Generator<LinkSpan> {
  const brackets = pairsOf(masked, /[[\]]/g, "[");
  const parentheses = pairsOf(masked, /[()]/g, "(");
  /** From the end of each link's label to the end of the link: no other link starts in there. */
  const tails = new Map<number, number>();
  for (let open = 0; open < masked.length; open = tails.get(open) ?? open + 1) {
    const close = brackets.get(open);
    if (close === undefined) continue;
    const tail = inlineTail(text, close + 1, parentheses) ?? referenceTail(text, open, close, resolve);
    if (!tail) continue;
    tails.set(close, tail.end);
    const kind = masked[open - 1] === "!" ? "image" : "link";
    const start = kind === "image" ? open - 1 : open;
    yield { kind, start, labelStart: open + 1, labelEnd: close, ...tail };
  }
}

type Tail = Pick<LinkSpan, "target" | "end">;

function inlineTail(text: string, at: number, pairs: Map<number, number>): Tail | undefined {
  IN_ANGLES.lastIndex = at;
  const inAngles = IN_ANGLES.exec(text)?.[1];
  if (inAngles !== undefined) return { target: inAngles.trim(), end: IN_ANGLES.lastIndex };
  const close = pairs.get(at);
  if (close === undefined) return undefined;
  const inside = text.slice(at + 1, close).trim();
  const quote = inside.at(-1);
  const title = quote === '"' || quote === "'" ? inside.indexOf(quote) : -1;
  const target = title !== -1 && title < inside.length - 1 ? inside.slice(0, title) : inside;
  return { target: withoutEscapes(target.trim()), end: close + 1 };
}

function referenceTail(text: string, open: number, close: number, resolve: Resolve): Tail | undefined {
  REFERENCE.lastIndex = open;
  // Empty when the label holds brackets, as no definition's name does.
  const label = REFERENCE.exec(text)?.[1] ?? "";
  REFERENCE.lastIndex = close + 1;
  const id = REFERENCE.exec(text)?.[1];
  const end = REFERENCE.lastIndex;
  const full = id === undefined ? undefined : resolve(id || label, "full");
  if (full !== undefined) return { target: full, end };
  const short = resolve(label, "short");
  return short === undefined ? undefined : { target: short, end: close + 1 };
}

/** The offset of each opening bracket's partner. */
function pairsOf(text: string, brackets: RegExp, opening: string): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: number[] = [];
  for (const { index, 0: bracket } of text.matchAll(brackets)) {
    if (bracket === opening) open.push(index);
    else pairs.set(open.pop() ?? -1, index);
  }
  return pairs;
}

function referenceKey(id: string): string {
  return id.trim().toLowerCase().replace(/\s+/g, " ");
}
