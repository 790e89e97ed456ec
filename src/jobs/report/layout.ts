import { MAX_BODY_LENGTH } from "../../github/github.ts";
import { paragraphs } from "../../text/compose.ts";
import { code } from "./markdown.ts";

/** False when there is nothing to say, which `paragraphs` leaves out. */
export type Section = string | false;

/** Redaction and a marker come later, and lengthen the text a little. */
export const BODY_LENGTH = MAX_BODY_LENGTH - 2000;

const MAX_NAMED = 5;

/** Renders with ever shorter lists until the text fits, so that no section is lost and no markup is cut. */
export function fit(maxLength: number, render: (listLimit: number) => string): string {
  for (let limit = 100; ; limit = Math.floor(limit / 2)) {
    const text = render(limit);
    if (text.length <= maxLength || limit === 0) return text;
  }
}

export function list(items: readonly string[], limit: number): string {
  const rows = items.slice(0, limit).map((item) => `- ${item.replaceAll("\n", "\n  ")}`);
  return [...rows, ...(items.length > limit ? [`- and ${items.length - limit} more`] : [])].join("\n");
}

export function section(title: string, items: readonly string[], limit: number): Section {
  return items.length > 0 && `### ${title}\n\n${list(items, limit)}`;
}

export function folded(summary: string, ...body: readonly Section[]): string {
  return paragraphs(`<details><summary>${summary}</summary>`, ...body, "</details>");
}

export function smallPrint(text: string): string {
  return `<sub>${text}</sub>`;
}

export function allOf(names: readonly string[]): string {
  return new Intl.ListFormat("en").format(names.map(code));
}

export function anyOf(names: readonly string[]): string {
  return new Intl.ListFormat("en", { type: "disjunction" }).format(names.map(code));
}

export function firstFewOf(names: readonly string[]): string {
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "";
  return names.slice(0, MAX_NAMED).map(code).join(", ") + more;
}
