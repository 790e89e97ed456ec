import type { Line } from "./lines.ts";

/** The reach of inline markup: no link or code span crosses from one paragraph into the next. */
export type Paragraph = {
  readonly firstLine: number;
  /** Without margins, joined with LF. */
  readonly text: string;
};

const OPENS_ITEM = /[^\s>]/;

export function paragraphsOf(lines: readonly Line[]): Paragraph[] {
  const paragraphs: { firstLine: number; text: string }[] = [];
  let open: { text: string } | undefined;
  for (const { kind, text, margin, number } of lines) {
    const content = text.slice(margin);
    if (open && kind === "prose" && !OPENS_ITEM.test(text.slice(0, margin))) {
      open.text += `\n${content}`;
      continue;
    }
    open = undefined;
    // An admonition's title is Markdown too.
    const titled = kind === "directive" && /^[!?=]{3}/.test(content);
    if (kind === "prose" || kind === "heading" || kind === "table" || titled) {
      const paragraph = { firstLine: number, text: content };
      paragraphs.push(paragraph);
      if (kind === "prose") open = paragraph;
    }
  }
  return paragraphs;
}
