import type { RankedPage } from "../ranking/rank.ts";
import { titleOf } from "../site/markdown/headings.ts";
import type { Site } from "../site/site.ts";
import { leading, tag } from "./prompt-text.ts";

/** The editable pages by folder. When not all of them fit the budget, the best-ranked ones stay. */
export function outlineText(site: Site, ranked: readonly RankedPage[], budget: number): string {
  const rows = ranked.map(({ path }) => {
    const slash = path.lastIndexOf("/") + 1;
    const title = titleOf(site.pages.get(path)?.text ?? "");
    return { folder: path.slice(0, slash), text: `  ${path.slice(slash)}${title ? `: ${title}` : ""}` };
  });
  const folders = new Map<string, string[]>();
  const seen = new Set<string>();
  const kept = leading(rows, budget, ({ folder, text }) =>
    seen.size < seen.add(folder).size ? folder + text : text,
  );
  for (const { folder, text } of kept) folders.set(folder, [...(folders.get(folder) ?? []), text]);

  const lines = [...folders.keys()]
    .sort()
    .flatMap((folder) => [folder, ...(folders.get(folder) ?? []).sort()]);
  if (kept.length < rows.length)
    lines.push(`[${rows.length - kept.length} less likely pages are not listed]`);
  return tag("site_outline", lines.join("\n"));
}
