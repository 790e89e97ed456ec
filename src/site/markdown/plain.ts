import { codeSpansOf, withoutEscapes } from "./inline.ts";
import { linkSpansOf } from "./links.ts";

const MARKUP = /[`[<&*_\\:~^={]/;
const TAG = /<\/?[a-z][^<>]*>|<!--[^<>]*-->/gi;
const EMOJI = /(?<![\w:]):[a-z][\w+-]*:(?![\w:])/g;
const EMPHASIS = [
  /(\*{1,3}|~~|==|\^\^)(?=[^\s*])([^*~=^]+)(?<=\S)\1/g,
  /(?<![\p{L}\p{N}_])(_{1,3})(?=[^\s_])((?:[^_]|(?<=[\p{L}\p{N}])_(?=[\p{L}\p{N}]))+)(?<=\S)\1(?![\p{L}\p{N}_])/gu,
];
const ENTITY = /&(?:#(\d{1,7})|#x([\da-f]{1,6})|([a-z][a-z\d]*));/gi;
const NAMED = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', nbsp: "\u00A0" }));

/** What a reader sees of a line of inline Markdown. */
export function plainInline(markdown: string): string {
  if (!MARKUP.test(markdown)) return markdown.trim();
  // Code and escapes step aside while the markup around them is removed.
  const literals: string[] = [];
  const hold = (literal: string): string => `\uE000${literals.push(literal) - 1}\uE001`;
  const text = withoutLinks(markdown);
  let held = "";
  let end = 0;
  for (const span of codeSpansOf(text)) {
    held += text.slice(end, span.start) + hold(span.text);
    end = span.end;
  }
  held = (held + text.slice(end))
    .replace(/\\./g, (escape) => hold(withoutEscapes(escape)))
    .replace(TAG, "")
    .replace(EMOJI, "")
    .replace(/\{:? *[.#][^{}]*\}/g, "");
  for (const emphasis of [...EMPHASIS, ...EMPHASIS]) held = held.replace(emphasis, "$2");
  return held
    .replace(ENTITY, characterOf)
    .replace(/\uE000(\d+)\uE001/g, (whole, index: string) => literals[Number(index)] ?? whole)
    .trim();
}

/** Keeps each link's label and drops images. `[a][b]` counts as a link: plugins resolve those. */
function withoutLinks(text: string): string {
  const cuts = linkSpansOf(text, (_, form) => (form === "full" ? "" : undefined))
    .flatMap(({ kind, start, labelStart, labelEnd, end }) =>
      kind === "image"
        ? [{ start, end }]
        : [
            { start, end: labelStart },
            { start: labelEnd, end },
          ],
    )
    .sort((a, b) => a.start - b.start);
  let kept = "";
  let from = 0;
  for (const { start, end } of cuts) {
    kept += text.slice(from, start);
    from = Math.max(from, end);
  }
  return kept + text.slice(from);
}

function characterOf(_: string, decimal?: string, hex?: string, name?: string): string {
  if (name !== undefined) return NAMED.get(name) ?? "";
  const point = decimal === undefined ? parseInt(hex ?? "", 16) : Number(decimal);
  return point <= 0x10ffff ? String.fromCodePoint(point) : "";
}
