import type { SourceQuote } from "../../../change/quote.ts";
import { html, type Markup } from "../html.ts";

/** Each line keeps its sign, so the colour is never the only mark. */
export function diff(patch: string): Markup {
  return html`<div class="code">${patch.trimEnd().split("\n").map(diffLine)}</div>`;
}

function diffLine(line: string): Markup {
  if (line.startsWith("@@")) return html`<span class="place">${line}</span>`;
  const spaced = line.replace(/^[-+ ]/, "$& ");
  if (line.startsWith("+")) return html`<ins>${spaced}</ins>`;
  return line.startsWith("-") ? html`<del>${spaced}</del>` : html`<span>${spaced}</span>`;
}

export function quote({ file, side, line, text }: SourceQuote): Markup {
  const place = `${file}:${line}${side === "before" ? " (before the change)" : ""}`;
  const lines = text.split("\n").map((source) => html`<span>${source}</span>`);
  return html`<div class="code"><span class="place">${place}</span>${lines}</div>`;
}
