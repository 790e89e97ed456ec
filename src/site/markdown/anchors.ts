import { ATTRIBUTE_LIST, idIn } from "./attributes.ts";
import { headingsOf } from "./headings.ts";
import { commentsOf, MASK, maskLiterals, maskRanges } from "./inline.ts";
import { scanLines, type Line } from "./lines.ts";
import { paragraphsOf } from "./paragraphs.ts";
import { slugify, type SlugStyle } from "./slug.ts";

const TAG = /<[a-z][^<>]*>/gi;
const ID_OR_NAME = /\s(?:id|name)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/gi;
const FOOTNOTE = /^\s*\[\^([^\]]*)\]:/;
/** What an inline element ends with. A list after other text is only text. */
const ELEMENT_END = `)]*_>${MASK}`;

/** The id of each heading of `headingsOf`, in the same order. */
export function headingIds(text: string, style: SlugStyle): string[] {
  return idsOfHeadings(scanLines(text), style);
}

/** Every fragment that a link to this page can name. */
export function anchorsOf(text: string, style: SlugStyle): Set<string> {
  const lines = scanLines(text);
  return new Set([
    ...idsOfHeadings(lines, style),
    ...attributeIds(lines),
    ...htmlIds(lines),
    ...footnoteIds(lines),
  ]);
}

function idsOfHeadings(lines: readonly Line[], style: SlugStyle): string[] {
  const headings = headingsOf(lines);
  // An explicit id is taken from the start, even if it stands further down the page.
  const explicit = headings.flatMap(({ explicitId }) => explicitId ?? []);
  const claim = idClaimer([...explicit, ...attributeIds(lines)]);
  return headings.map(({ explicitId, text }) => explicitId ?? claim(slugify(text, style)));
}

/** Numbers repeats as Python-Markdown does: `a`, `a_1`, `a_2`. */
function idClaimer(reserved: readonly string[]): (slug: string) => string {
  const taken = new Set(["", ...reserved]);
  // Resuming from a slug's last id keeps a page of identical headings linear.
  const latest = new Map<string, string>();
  return (slug) => {
    let id = latest.get(slug) ?? slug;
    while (taken.has(id)) {
      const count = /_(\d+)$/.exec(id);
      id = count ? `${id.slice(0, count.index)}_${String(BigInt(count[1] ?? 0) + 1n)}` : `${id}_1`;
    }
    taken.add(id);
    latest.set(slug, id);
    return id;
  };
}

function attributeIds(lines: readonly Line[]): string[] {
  return paragraphsOf(lines).flatMap(({ text, firstLine }) => {
    if (!text.includes("{")) return [];
    const masked = maskLiterals(text).trimEnd();
    const inTable = lines[firstLine - 1]?.kind === "table";
    return [...masked.matchAll(ATTRIBUTE_LIST)].flatMap(({ index, 0: list }) => {
      const before = masked[index - 1] ?? " ";
      const endsBlock = index + list.length === masked.length && endsInNewline(masked, index);
      return ELEMENT_END.includes(before) || endsBlock || inTable ? (idIn(list) ?? []) : [];
    });
  });
}

function endsInNewline(text: string, end: number): boolean {
  let last = end - 1;
  while (text[last] === " ") last -= 1;
  return text[last] === "\n";
}

function htmlIds(lines: readonly Line[]): string[] {
  const blocks = lines.flatMap(({ kind, text }) => (kind === "html" ? text : [])).join("\n");
  const inline = paragraphsOf(lines).map(({ text }) => maskLiterals(text));
  return [maskRanges(blocks, commentsOf(blocks)), ...inline]
    .flatMap((html) => html.match(TAG) ?? [])
    .flatMap((tag) => [...tag.matchAll(ID_OR_NAME)])
    .flatMap(([, double, single, bare]) => double ?? single ?? bare ?? []);
}

function footnoteIds(lines: readonly Line[]): string[] {
  return lines.flatMap(({ text, margin }) => {
    const name = FOOTNOTE.exec(text.slice(0, margin))?.[1];
    return name === undefined ? [] : [`fn:${name}`, `fnref:${name}`];
  });
}
