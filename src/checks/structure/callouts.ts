import type { Line } from "../../site/markdown/lines.ts";
import type { Fault } from "../fault.ts";
import { contentOf, indentOf, type ScannedPage } from "../scanned-page.ts";

const check = "structure-admonition";
const TITLE_ONLY = /^!!!.*"\s*$/;

/** An admonition, a collapsible one, or a tab. */
export function isCallout(line: Line): boolean {
  return line.kind === "directive" && /^(?:!!!|\?\?\?|===)/.test(contentOf(line));
}

export function emptyCallouts({ lines }: ScannedPage): Fault[] {
  const written = lines.filter(({ text }) => /[^\s>]/.test(text));
  return written.flatMap((line, index) => {
    if (!isCallout(line) || line.text.slice(0, line.margin).includes(">")) return [];
    const next = written[index + 1];
    const depth = next ? indentOf(next.text) - indentOf(line.text) : 0;
    // A title with nothing below it is a common way to write a one-line note.
    const standsAlone = depth <= 0 && next?.number !== line.number + 1 && TITLE_ONLY.test(contentOf(line));
    if (depth >= 4 || standsAlone) return [];
    const message = "This admonition or tab is empty. Indent its body, fences included, by four more spaces.";
    return { check, line: line.number, message };
  });
}

/** Lines that stood in an admonition or tab, and that the edit left outside it. */
export function strayedLines(before: ScannedPage, after: ScannedPage): Fault[] {
  const places = placesOf(before);
  const headers = new Set(after.lines.filter(isCallout).map(({ text }) => text.trim()));
  const faults = new Map<Line, Fault>();
  for (const [text, now] of placesOf(after)) {
    const then = places.get(text);
    if (!now || !then?.owner || now.owner || faults.has(then.owner)) continue;
    const orphaned = now.line.kind === "code" && then.line.kind !== "code";
    const dedented = now.above === then.above && headers.has(then.owner.text.trim());
    if (!orphaned && !dedented) continue;
    const message = orphaned
      ? "This text is cut off from its admonition or tab, and would show as code. Keep the first line of " +
        "the block, and indent all that follows it by four spaces."
      : "This text has fallen out of its admonition or tab. Indent it by four spaces, as it was.";
    faults.set(then.owner, { check, line: now.line.number, message });
  }
  return [...faults.values()];
}

interface Place {
  readonly line: Line;
  /** The first line of the innermost admonition or tab around it. */
  readonly owner?: Line;
  /** The nearest such first line above it. Text that was moved on purpose has another. */
  readonly above?: string;
}

/** By the line's text. One that recurs has no place, since it cannot be followed through an edit. */
function placesOf({ lines }: ScannedPage): Map<string, Place | undefined> {
  const places = new Map<string, Place | undefined>();
  const open: { line: Line; indent: number }[] = [];
  let above: string | undefined;
  for (const line of lines) {
    const text = line.text.trim();
    if (text === "") continue;
    const indent = indentOf(line.text);
    while (indent < (open.at(-1)?.indent ?? 0)) open.pop();
    places.set(text, places.has(text) ? undefined : { line, owner: open.at(-1)?.line, above });
    if (!isCallout(line)) continue;
    open.push({ line, indent: indent + 4 });
    above = text;
  }
  return places;
}
