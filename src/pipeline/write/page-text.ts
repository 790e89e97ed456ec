import { rankSections } from "../../ranking/sections.ts";
import { plainText } from "../../site/replace.ts";

const GAP = "[… part of the page is not shown …]\n";

/**
 * A page as the model reads it. One that exceeds the budget shows its sections closest to the query, in
 * their order. It stays editable, because anchors are matched against the whole page.
 */
export function pageText(text: string, query: string, budget: number): string {
  const page = plainText(text);
  if (page.length <= budget) return page;

  const lines = page.split(/(?<=\n)/);
  const shown = new Set<number>();
  let left = budget;
  for (const { firstLine, lastLine } of rankSections(page, query)) {
    for (let index = firstLine - 1; index < lastLine; index++) {
      const length = lines[index]?.length ?? 0;
      if (length > left) break;
      left -= length;
      shown.add(index);
    }
    if (left < GAP.length) break;
  }
  return lines
    .map((line, index) => (shown.has(index) ? line : index === 0 || shown.has(index - 1) ? GAP : ""))
    .join("");
}
