import { findStale } from "../fixes/stale.ts";
import { groupBy } from "../group.ts";
import { SKIP_REASONS, type Site } from "../site/site.ts";
import { translationsOf } from "../site/translations.ts";
import type { PageEdit, SkippedPage } from "./proposal.ts";
import type { Material } from "./run.ts";

/** The pages that a change may concern, and that docNerd cannot or may not edit. */
export function pagesPassedOver(material: Material, edits: readonly PageEdit[]): SkippedPage[] {
  const { site } = material;
  const pages = [
    ...site.skipped.map(({ path, reason }) => ({ path, detail: SKIP_REASONS[reason] })),
    ...edits.flatMap(({ path }) => staleTranslations(site, path)),
    ...staleGeneratedPages(material),
  ];
  return pages.map((page) => ({ ...page, reason: "not-editable" }));
}

function staleTranslations(site: Site, original: string): Omit<SkippedPage, "reason">[] {
  return translationsOf(site, original).map((path) => ({
    path,
    detail: `It translates \`${original}\`, and is now behind it.`,
  }));
}

function staleGeneratedPages({ site, change }: Material): Omit<SkippedPage, "reason">[] {
  const generated = [...site.pages.values()].filter(({ locked }) => locked === "generated");
  const stale = findStale(
    generated.map(({ path, text }) => ({ path, text })),
    change.facts,
  );
  return [...groupBy(stale, ({ path }) => [path])].map(([path, [first]]) => ({
    path,
    detail: `It is generated, so run its generator again. ${first?.message ?? ""}`,
  }));
}
