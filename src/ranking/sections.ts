import { sectionsOf } from "../site/markdown/headings.ts";
import { scoreTexts } from "./bm25.ts";

type Section = ReturnType<typeof sectionsOf>[number];

/** A page's sections, those closest to the query first. */
export function rankSections(text: string, query: string): Section[] {
  return scoreTexts(sectionsOf(text), (section) => section.text, query).map(({ item }) => item);
}
