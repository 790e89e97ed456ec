import { findStale } from "../fixes/stale.ts";
import { groupBy } from "../group.ts";
import { SKIP_REASONS, type Site } from "../site/site.ts";
import { translationsOf } from "../site/translations.ts";
import { pagesLeftAlone } from "./corrections.ts";
import { editsOf, skippedPagesOf, type Drafts } from "./draft.ts";
import type { SkippedPage } from "./proposal.ts";
import type { Material } from "./run.ts";

/** Every page that the run left as it was, and that a reader may ask about. */
export function pagesSkipped(material: Material, drafts: Drafts): SkippedPage[] {
  const { site, narrative, revision } = material;
  const translations = editsOf(drafts).flatMap(({ path }) => staleTranslations(site, path));
  // The docs PR has told of the rest already.
  if (revision) return [...skippedPagesOf(drafts), ...translations.map(notEditable)];

  const unread = site.skipped.map(({ path, reason }) => ({ path, detail: SKIP_REASONS[reason] }));
  const passedOver =
    narrative.changes.length > 0
      ? [...unread, ...translations, ...staleGeneratedPages(material)]
      : translations;
  return [...pagesLeftAlone(material, drafts), ...passedOver.map(notEditable)];
}

function notEditable(page: Omit<SkippedPage, "reason">): SkippedPage {
  return { ...page, reason: "not-editable" };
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
