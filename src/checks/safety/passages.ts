import type { Line } from "../../site/markdown/lines.ts";
import { paragraphsOf } from "../../site/markdown/paragraphs.ts";
import type { Site } from "../../site/site.ts";
import { isNested, withoutCode, type ScannedPage } from "../scanned-page.ts";

/** Text that reaches the browser as markup. */
export interface Passage {
  readonly firstLine: number;
  readonly text: string;
  /** `text` with its code spans masked. In raw HTML, backticks make none. */
  readonly live: string;
}

export function passagesOf(site: Site, page: ScannedPage): Passage[] {
  const paragraphs = paragraphsOf(page.lines);
  const inParagraph = new Set(
    paragraphs.flatMap(({ firstLine, text }) => text.split("\n").map((_, index) => firstLine + index)),
  );
  const unfenced = site.extensions.includes("pymdownx.superfences") ? new Set() : nestedFenceLines(page);
  const isRaw = ({ kind, number }: Line): boolean =>
    kind === "code" ? unfenced.has(number) : !inParagraph.has(number);
  return [
    ...paragraphs.map((paragraph) => ({ ...paragraph, live: withoutCode(paragraph.text) })),
    ...runsOf(page.lines.filter(isRaw)),
  ];
}

function nestedFenceLines(page: ScannedPage): Set<number> {
  const nested = page.fences.filter((fence) => isNested(page, fence));
  return new Set(
    nested.flatMap(({ firstLine, lastLine }) =>
      page.lines.slice(firstLine, lastLine).map(({ number }) => number),
    ),
  );
}

function runsOf(lines: readonly Line[]): Passage[] {
  const runs: { firstLine: number; texts: string[] }[] = [];
  for (const { number, text } of lines) {
    const run = runs.at(-1);
    if (run && run.firstLine + run.texts.length === number) run.texts.push(text);
    else runs.push({ firstLine: number, texts: [text] });
  }
  return runs.map(({ firstLine, texts }) => ({ firstLine, text: texts.join("\n"), live: texts.join("\n") }));
}
