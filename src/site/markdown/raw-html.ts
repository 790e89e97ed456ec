const BLOCK_TAGS = new Set(
  `address article aside blockquote body canvas colgroup dd details div dl dt fieldset figcaption
  figure footer form group h1 h2 h3 h4 h5 h6 header hgroup hr html iframe legend li main map math
  menu nav noscript object ol option output p pre progress script section style summary table
  tbody td textarea tfoot th thead tr ul video`.split(/\s+/),
);

const BLOCK_START = /^ {0,3}<([a-z][a-z0-9]*)(?=[\s/>]|$)([^<>]*)/i;
const MARKDOWN_INSIDE = /\smarkdown(?![\w-]|=["']?0)/;
const TAG = /<(\/?)([a-z][a-z0-9]*)(?=[\s/>]|$)([^<>]*)/gi;
const LONE_TAG = /^ {0,3}<\/?([a-z][a-z0-9]*)(?:\s[^<>]*)?>\s*$/i;

/** Follows the HTML blocks and comments that Python-Markdown passes through unread. */
export class RawHtmlReader {
  private tag = "";
  private depth = 0;
  private inComment = false;

  /** A comment that never ends is ordinary text, so the reader needs to know the last end. */
  constructor(private readonly lastCommentEnd: () => number) {}

  /** Undefined for a line that is Markdown. */
  read(index: number, text: string): "html" | "comment" | undefined {
    if (this.depth > 0) return this.readBlock(text);
    if (this.inComment) return this.readComment(text);
    if (!text.includes("<")) return undefined;
    if (/^ {0,3}<!--/.test(text) && index <= this.lastCommentEnd()) return this.readComment(text);

    const [, name = "", attributes = ""] = BLOCK_START.exec(text) ?? [];
    if (BLOCK_TAGS.has(name.toLowerCase()) && !MARKDOWN_INSIDE.test(attributes)) {
      this.tag = name.toLowerCase();
      return this.readBlock(text);
    }
    // The tags around a `markdown` element are HTML, though its content is not.
    return BLOCK_TAGS.has(LONE_TAG.exec(text)?.[1]?.toLowerCase() ?? "") ? "html" : undefined;
  }

  private readBlock(text: string): "html" {
    for (const [, closing, name = "", attributes = ""] of text.matchAll(TAG)) {
      if (name.toLowerCase() !== this.tag || this.tag === "hr" || attributes.endsWith("/")) continue;
      this.depth = Math.max(0, this.depth + (closing ? -1 : 1));
    }
    return "html";
  }

  private readComment(text: string): "comment" | undefined {
    const wasInComment = this.inComment;
    const end = text.indexOf("-->");
    this.inComment = end === -1;
    const textFollows = end !== -1 && text.slice(end + 3).trim() !== "";
    return textFollows && !wasInComment ? undefined : "comment";
  }
}
