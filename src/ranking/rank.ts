import type { Change } from "../change/change.ts";
import { patchLines } from "../change/patch.ts";
import type { Site } from "../site/site.ts";
import { scoreTexts } from "./bm25.ts";

export interface RankedPage {
  readonly path: string;
  readonly score: number;
  /** Why it ranks here, in words that a person can check against the page. */
  readonly evidence: readonly string[];
}

/** The editable pages that share words with a change, best first. */
export function rankPages(site: Site, change: Change, narrative = ""): RankedPage[] {
  const pages = [...site.pages.values()].filter(({ locked }) => !locked);
  const changedLines = change.files
    .filter(({ role }) => role === "relevant" || role === "source")
    .flatMap(({ patch }) => patchLines(patch).filter(({ kind }) => kind !== "context"));
  const query = [change.title, narrative, ...changedLines.map(({ text }) => text)].join("\n");
  return scoreTexts(pages, ({ path, text }) => `${path}\n${text}`, query).map(({ item, score, words }) => ({
    path: item.path,
    score,
    evidence: words.length > 0 ? [`shares the words ${words.slice(0, 5).join(", ")}`] : [],
  }));
}
