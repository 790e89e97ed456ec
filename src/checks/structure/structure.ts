import { headingsOf } from "../../site/markdown/headings.ts";
import type { Page, Site } from "../../site/site.ts";
import type { EditedPage } from "../edited.ts";
import type { Finding } from "../finding.ts";
import { emptyCallouts, strayedLines } from "./callouts.ts";
import { addedInclusions, removedDirectives } from "./directives.ts";
import { findingsOf, newFaults, type Fault } from "../fault.ts";
import { swallowedFences, unclosedFences } from "./fences.ts";
import { frontMatterFaults, lostFrontMatter } from "./front-matter.ts";
import { gluedTables, listFaults, rowFaults } from "./habits.ts";
import { largeDeletion, placeholders } from "./loss.ts";
import { scanPage, type ScannedPage } from "../scanned-page.ts";
import { damagedRegions } from "./regions.ts";
import { unsupportedSyntax } from "./syntax.ts";
import { newTemplateTags, USE_RAW } from "./templates.ts";

/** What is plainly broken on a page, whoever wrote it. */
export function pageStructureFindings(site: Site, { path, text }: Pick<Page, "path" | "text">): Finding[] {
  return findingsOf(path, breakage(site, scanPage(text)));
}

/** What an edit breaks, loses or leaves unfinished. */
export function editStructureFindings(site: Site, edit: EditedPage): Finding[] {
  const before = scanPage(edit.original ?? "");
  const after = scanPage(edit.text);
  const hasReason = Boolean(edit.deletes?.trim());
  return findingsOf(edit.path, [
    ...newFaults(edit, flaws(site, before), flaws(site, after)),
    ...lostFrontMatter(before, after),
    ...strayedLines(before, after),
    ...damagedRegions(before, after),
    ...unsupportedSyntax(site, before, after),
    ...addedInclusions(site, before, after),
    ...addedTemplates(site, before, after),
    ...addedTitle(before, after),
    ...(hasReason ? [] : [...removedDirectives(site, before, after), ...largeDeletion(before, after)]),
  ]);
}

function breakage(site: Site, page: ScannedPage): Fault[] {
  return [
    ...frontMatterFaults(page),
    ...unclosedFences(page),
    ...swallowedFences(page),
    ...(site.extensions.includes("tables") ? gluedTables(page) : []),
  ];
}

/** Includes what authors live with, or even mean, but what no edit should add. */
function flaws(site: Site, page: ScannedPage): Fault[] {
  return [
    ...breakage(site, page),
    ...emptyCallouts(page),
    ...listFaults(site, page),
    ...rowFaults(page),
    ...placeholders(page),
  ];
}

function addedTemplates(site: Site, before: ScannedPage, after: ScannedPage): Fault[] {
  const message = `The site's build reads \`{{\`, \`{%\` and \`{#\` as template syntax. ${USE_RAW}`;
  return newTemplateTags(site, before.text, after.text).map(({ line }) => ({
    check: "structure-template",
    line,
    message,
  }));
}

function addedTitle(before: ScannedPage, after: ScannedPage): Fault[] {
  const titleLine = ({ lines }: ScannedPage): number | undefined =>
    headingsOf(lines).find(({ level }) => level === 1)?.line;
  const line = titleLine(after);
  if (line === undefined || before.text.trim() === "" || titleLine(before) !== undefined) return [];
  const message =
    "This page had no `#` title, since the site supplies one. Remove the heading, or make it `##`.";
  return [{ check: "structure-title", line, message }];
}
