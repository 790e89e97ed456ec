import { RawHtmlReader } from "./raw-html.ts";
import type { RawLine } from "./split.ts";

export type BlockKind =
  | "blank"
  | "prose"
  | "heading"
  /** The `===` or `---` below a heading. */
  | "underline"
  | "rule"
  | "table"
  /** Inside a fence, or indented. */
  | "code"
  | "html"
  | "comment"
  /** The first line of an admonition or tab, a snippet, or a `:::` block with its options. */
  | "directive";

type Block = { readonly kind: BlockKind; readonly margin: number };

/** Lists, admonitions, tabs and definitions all hold their content at four spaces. */
type Container = "quote" | "indent";

const INDENT = / {4}| {0,3}\t/y;
const QUOTE = / {0,3}> ?/y;
const ITEM = / {0,3}(?:[*+-]|\d+\.)[ \t]+/y;
const DEFINITION = / {0,3}(?::[ \t]+|\[\^[^\]]*\]:[ \t]*)/y;
const CALLOUT = /(?:!!!|\?\?\?\+?) ?[\w"-]|===[+!]{0,2} +"/y;
const RULE = / {0,3}(?:(?:- {0,2}){3,}|(?:_ {0,2}){3,}|(?:\* {0,2}){3,})/y;
const UNDERLINE = /^[=-]+ *$/;
const TABLE_RULER = /^[|:\s-]+$/;

/** Reads the lines outside fences, in order, and remembers which blocks are open. */
export class BlockReader {
  private readonly html: RawHtmlReader;
  private readonly containers: Container[] = [];
  private previous: BlockKind = "blank";
  /** Whether the current run of lines belongs to a list, where an item needs no blank line. */
  private inList = false;
  private inOptions = false;
  private underlineAt = -1;

  constructor(private readonly lines: readonly RawLine[]) {
    let last: number | undefined;
    this.html = new RawHtmlReader(() => (last ??= lines.findLastIndex(({ text }) => text.includes("-->"))));
  }

  read(index: number, text: string): Block {
    const block = this.classify(index, text);
    this.previous = block.kind;
    if (block.kind !== "prose") this.inList = false;
    return block;
  }

  /** A fence leaves a placeholder in the text, so the line after it continues a paragraph. */
  passFence(opener: string): void {
    if (this.previous !== "prose") this.containers.length = this.enter(opener).depth;
    this.previous = "prose";
    this.inOptions = false;
  }

  private classify(index: number, text: string): Block {
    const raw = this.html.read(index, text);
    if (text.trim() === "") return { kind: "blank", margin: 0 };
    if (raw) {
      this.containers.length = 0;
      return { kind: raw, margin: 0 };
    }
    const { margin, depth } = this.enter(text);
    if (index === this.underlineAt) return { kind: "underline", margin };
    if (this.previous === "table") return { kind: "table", margin };
    this.inOptions &&= endOf(INDENT, text, margin) > margin;
    if (this.inOptions) return { kind: "directive", margin };
    return this.readContent(index, text, margin, depth);
  }

  /** Opens the containers that start on this line, then names what is left of it. */
  private readContent(index: number, text: string, from: number, matched: number): Block {
    let margin = from;
    let depth = matched;
    let fresh = this.previous !== "prose";
    for (;;) {
      const quote = endOf(QUOTE, text, margin);
      const item = quote > margin ? margin : this.itemEnd(text, margin, fresh, margin === from);
      if (quote === margin && item === margin) break;
      this.containers.length = depth;
      depth = this.containers.push(quote > margin ? "quote" : "indent");
      this.inList = item > margin;
      margin = Math.max(quote, item);
      fresh = true;
    }
    // Under a list item with no blank line between, indentation is kept and hides a heading.
    const hidden = this.inList && !fresh && this.containers[depth - 1] === "indent";
    const kind = hidden ? "prose" : this.leafKind(index, text, margin, fresh);
    // A paragraph runs on over less indented lines without leaving its container.
    if (fresh || kind !== "prose") this.containers.length = depth;
    if (kind === "directive" && !this.inOptions) this.containers.push("indent");
    return { kind, margin };
  }

  private itemEnd(text: string, at: number, fresh: boolean, first: boolean): number {
    const item = fresh || this.inList ? endOf(ITEM, text, at) : at;
    if (item > at) return first && isRule(text, at) ? at : item;
    return first ? endOf(DEFINITION, text, at) : at;
  }

  private leafKind(index: number, text: string, at: number, fresh: boolean): BlockKind {
    const content = text.slice(at);
    if (content.trim() === "") return "blank";
    if (endOf(INDENT, text, at) > at) return fresh ? "code" : "prose";
    if (endOf(CALLOUT, text, at) > at) return "directive";
    this.inOptions = content.startsWith("::: ");
    if (this.inOptions) return "directive";
    const below = fresh ? this.contentOf(index + 1) : "";
    if (content.includes("|") && below.includes("|") && TABLE_RULER.test(below)) return "table";
    if (content.startsWith("#")) return "heading";
    if (UNDERLINE.test(below)) {
      this.underlineAt = index + 1;
      return "heading";
    }
    if (isRule(text, at)) return "rule";
    return isComment(content) ? "comment" : "prose";
  }

  private contentOf(index: number): string {
    const text = this.lines[index]?.text ?? "";
    return text.slice(this.enter(text).margin);
  }

  /** How far a line goes into the open containers. */
  private enter(text: string): { margin: number; depth: number } {
    let margin = 0;
    let depth = 0;
    for (const container of this.containers) {
      const end = endOf(container === "quote" ? QUOTE : INDENT, text, margin);
      if (end === margin) break;
      margin = end;
      depth += 1;
    }
    return { margin, depth };
  }
}

/** Where a sticky pattern ends when tried at an offset; that same offset when it does not match. */
function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

function isRule(text: string, at: number): boolean {
  const end = endOf(RULE, text, at);
  return end > at && text.slice(end).trim() === "";
}

function isComment(content: string): boolean {
  if (content.startsWith("[//]: #")) return true;
  return content.startsWith("<!--") && content.indexOf("-->") === content.trimEnd().length - 3;
}
