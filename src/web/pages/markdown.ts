import markdownIt from "markdown-it";
import { Markup } from "./html.ts";

// A pull request can steer what the model writes, so its text gets no HTML, no images and no links.
const blocks = markdownIt("zero").enable([
  "backticks",
  "emphasis",
  "escape",
  "fence",
  "heading",
  "list",
  "newline",
]);
blocks.renderer.rules.heading_open = () => "<h3>";
blocks.renderer.rules.heading_close = () => "</h3>";
const codeSpans = markdownIt("zero").enable("backticks");

export function prose(markdown: string): Markup {
  return new Markup(blocks.render(markdown));
}

/** Plain text with code spans. */
export function sentence(text: string): Markup {
  return new Markup(codeSpans.renderInline(text));
}
