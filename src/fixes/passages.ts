import { headingsOf, type Heading } from "../site/markdown/headings.ts";
import { fencesOf, scanLines, type Fence, type Line } from "../site/markdown/lines.ts";
import { isHistoryHeading, looksBack } from "./past.ts";

/** A fence, a paragraph, a heading or a table row that describes the product as it is today. */
export interface Passage {
  readonly kind: "code" | "prose" | "heading" | "table";
  /** The offset of `text` in the page. */
  readonly start: number;
  readonly text: string;
  readonly lines: readonly Line[];
  /** The headings above it, outermost first. A heading is the last of its own trail. */
  readonly trail: readonly Heading[];
  /** A fence's language, in lower case. */
  readonly language: string;
  /** The first row of a row's table. */
  readonly header: string;
}

type Block = { readonly kind: Passage["kind"] | "callout"; readonly lines: Line[]; readonly fence?: Fence };

const CALLOUT = /^\s*[!?=]{3}/;
const OPENS_ITEM = /[^\s>]/;

export function passagesOf(page: string): Passage[] {
  const lines = scanLines(page);
  const headings = new Map(headingsOf(lines).map((heading) => [heading.line, heading]));
  const passages: Passage[] = [];
  let trail: Heading[] = [];
  let header = "";
  let historyLevel = Infinity;
  let historyIndent = Infinity;
  let introducesHistory = false;
  for (const { kind, lines: own, fence } of blocksOf(lines)) {
    const [first, last] = [own[0], own.at(-1)];
    if (!first || !last) continue;
    const text = page.slice(first.start, last.start + last.text.length);
    const heading = headings.get(first.number);
    if (heading) {
      trail = [...trail.filter(({ level }) => level < heading.level), heading];
      const words = heading.text.replace(/--[\w-]+/g, "");
      const isHistory = isHistoryHeading(text.includes("`") ? text.replace(/`.*`|^#+ */g, "") : words);
      if (heading.level <= historyLevel) historyLevel = isHistory ? heading.level : Infinity;
    }
    if (lines[first.number - 2]?.kind !== "table") header = kind === "table" ? text : "";
    const indent = first.text.search(/\S|$/);
    if (indent <= historyIndent) historyIndent = kind === "callout" && looksBack(text) ? indent : Infinity;

    const title = fence ? (lines[fence.firstLine - 1]?.text ?? "") : header;
    const isOldExample =
      (kind === "code" && introducesHistory) || looksBack(title.replace(/deprecated/gi, ""));
    introducesHistory = kind === "prose" && text.trimEnd().endsWith(":") && looksBack(text);
    if (kind === "callout" || isOldExample || historyLevel < Infinity || historyIndent < Infinity) continue;
    const language = fence?.language.toLowerCase() ?? "";
    passages.push({ kind, start: first.start, text, lines: own, trail, language, header });
  }
  return passages;
}

function blocksOf(lines: readonly Line[]): Block[] {
  const fences = new Map(fencesOf(lines).map((fence) => [fence.firstLine + 1, fence]));
  const blocks: Block[] = [];
  let open: Block | undefined;
  for (const line of lines) {
    const { kind, text, margin, number } = line;
    if (open?.kind === kind && (kind === "code" || !OPENS_ITEM.test(text.slice(0, margin)))) {
      open.lines.push(line);
      continue;
    }
    open = undefined;
    if (kind === "code" || kind === "prose") {
      open = { kind, lines: [line], fence: fences.get(number) };
      blocks.push(open);
    } else if (kind === "heading" || kind === "table") {
      blocks.push({ kind, lines: [line] });
    } else if (kind === "directive" && CALLOUT.test(text)) {
      blocks.push({ kind: "callout", lines: [line] });
    }
  }
  return blocks;
}
