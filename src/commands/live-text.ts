import markdownIt, { type Token } from "markdown-it";
import { Transcript, type LiveText } from "./transcript.ts";

// Left as text, a table keeps its shape, and the `--` above a signature is not taken for a heading's underline.
const markdown = markdownIt({ html: true }).disable(["table", "lheading"]);

/** Some mail programs append the earlier thread without marking it as a quote. */
const MAIL_HISTORY =
  /^(?:-{2,9} ?Original Message ?-{2,9}|From: .*\r?\n(?:Sent|Date): |On .* wrote:\s*^[^>\s])/im;
const INERT_HTML = /<!--[^]*?(?:-->|$)|<(pre|code|blockquote|script|style)\b[^]*?(?:<\/\1>|$)/gi;
const CODE_TAG = /^<(\/?)(?:code|kbd)[\s>]/i;
const DISOWNING_TAG = /^<(\/?)(?:del|s|blockquote)[\s>]/i;
/** Attributes and comments are hidden from the people who read the thread. */
const BARE_TAG = /^<(\/?)[\w-]+>$/;

export function liveTextOf(body: string): LiveText {
  const newText = body.slice(0, MAIL_HISTORY.exec(body)?.index);
  const transcript = new Transcript();
  let quoteDepth = 0;
  for (const token of markdown.parse(newText, {})) {
    if (token.tag === "blockquote") quoteDepth += token.nesting;
    if (quoteDepth === 0) addBlock(token, transcript);
  }
  return transcript;
}

function addBlock(token: Token, transcript: Transcript): void {
  const { type, content, markup, info } = token;
  if (type === "inline") addInline(token.children ?? [], transcript);
  else if (type === "html_block") transcript.say(htmlText(content));
  else if (type === "fence" || type === "code_block") transcript.show(fenced(token));
  else if (type === "list_item_open")
    transcript.mark(`${" ".repeat(2 * (token.level - 1))}${info}${markup} `);

  if (content !== "" || type === "fence") transcript.say("\n");
  if (token.level === 0 && token.nesting <= 0) transcript.say("\n");
}

function fenced({ markup, info, content }: Token): string {
  const fence = markup || "```";
  return `${fence}${info}\n${content.replace(/[^\n]$/, "$&\n")}${fence}`;
}

function addInline(tokens: readonly Token[], transcript: Transcript): void {
  let codeDepth = 0;
  let address = "";
  for (const token of withoutDisowned(tokens)) {
    const { type, tag, content } = token;
    codeDepth = Math.max(0, codeDepth + nestingOf(CODE_TAG, token));
    if (type === "link_open") address = String(token.attrGet("href"));

    if (type === "code_inline" || (type === "text" && codeDepth > 0)) transcript.show(spanned(content));
    else if (type === "text") transcript.say(content);
    else if (tag === "br" || /^<br\b/i.test(content)) transcript.say("\n");
    else addMarkup(token, address, transcript);
  }
}

function withoutDisowned(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter((token) => {
    const before = depth;
    depth = Math.max(0, depth + (token.tag === "s" ? token.nesting : nestingOf(DISOWNING_TAG, token)));
    return before === 0 && depth === 0;
  });
}

function addMarkup(token: Token, address: string, transcript: Transcript): void {
  const { tag, content, markup } = token;
  const closes = token.nesting + nestingOf(BARE_TAG, token) < 0;
  if (tag === "em" || tag === "strong") transcript.mark(markup, closes);
  if (tag === "a" && markup !== "autolink") transcript.mark(closes ? `](${address})` : "[", closes);
  if (nestingOf(BARE_TAG, token) !== 0 && !CODE_TAG.test(content)) transcript.mark(content, closes);
}

function spanned(code: string): string {
  return code.includes("`") ? `\`\` ${code} \`\`` : `\`${code}\``;
}

function nestingOf(tags: RegExp, token: Token): number {
  const tag = token.type === "html_inline" ? tags.exec(token.content) : null;
  if (!tag) return 0;
  return tag[1] ? -1 : 1;
}

function htmlText(html: string): string {
  return html.replace(INERT_HTML, "\n").replace(/<[^<>]*>/g, " ");
}
