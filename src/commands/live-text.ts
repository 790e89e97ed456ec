import markdownIt, { type Token } from "markdown-it";

/** What a comment's author says, as opposed to quotes, shows or hides. Spaces are single and plain. */
export interface LiveText {
  /** With code spans, because a branch may be written in one. */
  readonly text: string;
  /** The same, position for position, with the inside of each code span blanked. */
  readonly prose: string;
}

const markdown = markdownIt({ html: true });

/** Some mail programs append the earlier thread without marking it as a quote. */
const MAIL_HISTORY =
  /^(?:-{2,9} ?Original Message ?-{2,9}|From: .*\r?\n(?:Sent|Date): |On .* wrote:\s*^[^>\s])/im;
const INERT_HTML = /<!--[^]*?(?:-->|$)|<(pre|code|blockquote|script|style)\b[^]*?(?:<\/\1>|$)/gi;
const INERT_TAG = /^<(\/?)(?:code|kbd|del|s|blockquote)[\s>]/i;
/** markdown-it replaces this character in its input, so no comment can hold it. */
const CODE_EDGE = "\0";

export function liveTextOf(body: string): LiveText {
  const newText = body.slice(0, MAIL_HISTORY.exec(body)?.index);
  const blocks: string[] = [];
  let quoteDepth = 0;
  for (const token of markdown.parse(newText, {})) {
    if (token.tag === "blockquote") quoteDepth += token.nesting;
    if (quoteDepth > 0) continue;
    if (token.type === "inline") blocks.push(inlineText(token.children ?? []));
    if (token.type === "html_block") blocks.push(htmlText(token.content));
  }
  const parts = blocks
    .join("\n")
    .replace(/[\u200b\u200e\u200f]/g, "")
    .replace(/[^\S\n]+/g, " ")
    .split(CODE_EDGE);
  return {
    text: parts.join("`"),
    prose: parts.map((part, index) => (index % 2 === 0 ? part : "`".repeat(part.length))).join("`"),
  };
}

function inlineText(tokens: readonly Token[]): string {
  let text = "";
  let inertDepth = 0;
  for (const token of tokens) {
    inertDepth = Math.max(0, inertDepth + inertNesting(token));
    if (inertDepth > 0) continue;
    if (token.type === "text") text += token.content;
    else if (token.type === "code_inline") text += CODE_EDGE + token.content + CODE_EDGE;
    else if (token.tag === "br" || /^<br\b/i.test(token.content)) text += "\n";
  }
  return text;
}

function inertNesting(token: Token): number {
  if (token.tag === "s") return token.nesting;
  const tag = token.type === "html_inline" ? INERT_TAG.exec(token.content) : null;
  if (!tag) return 0;
  return tag[1] ? -1 : 1;
}

function htmlText(html: string): string {
  return html.replace(INERT_HTML, "\n").replace(/<[^<>]*>/g, " ");
}
