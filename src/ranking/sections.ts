import { sectionsOf, type Section } from "../site/markdown/headings.ts";
import { Bm25, queryOf } from "./bm25.ts";
import { TermReader } from "./terms.ts";

/** A page's sections, those closest to the query first. */
export function rankSections(text: string, query: string): Section[] {
  const reader = new TermReader();
  const sections = sectionsOf(text);
  const documents = sections.map((section) => Int32Array.from(reader.read(section.text)));
  const wanted = queryOf(reader.read(query));
  const scores = new Bm25(documents, [wanted]).scores(wanted);
  return sections
    .map((section, at) => ({ section, score: scores[at] ?? 0 }))
    .sort((a, b) => b.score - a.score)
    .map(({ section }) => section);
}
