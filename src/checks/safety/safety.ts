import { refuseNewPage } from "../../site/new-page.ts";
import type { Lock, Site } from "../../site/site.ts";
import { redactSecrets } from "../../text/secrets.ts";
import type { EditedPage } from "../edited.ts";
import type { Finding } from "../finding.ts";
import { findingsOf, newFaults, type Fault } from "../fault.ts";
import { scanPage, type ScannedPage } from "../scanned-page.ts";
import { newTemplateTags, USE_RAW } from "../structure/templates.ts";
import { linkFaults, markupFaults } from "./markup.ts";
import { passagesOf } from "./passages.ts";
import { secretFaults } from "./secrets.ts";

const LOCKS: Readonly<Record<Lock, string>> = {
  generated: "is generated",
  changelog: "is a changelog",
  ignored: "is ignored by `site.ignore`",
  translation: "is a translation",
  unpublished: "is not published",
};

/** What an edit adds that could leak a secret or run as code, and whether its path may be written. */
export function safetyFindings(site: Site, edit: EditedPage, knownSecrets: readonly string[]): Finding[] {
  const before = scanPage(edit.original ?? "");
  const after = scanPage(edit.text);
  const hazards = (page: ScannedPage): Fault[] => [
    ...secretFaults(page.text, knownSecrets),
    ...passagesOf(site, page).flatMap(markupFaults),
    ...linkFaults(page.text),
  ];
  return findingsOf(edit.path, [
    ...pathFaults(site, edit, knownSecrets),
    ...newFaults(edit, hazards(before), hazards(after)),
    ...templateFaults(site, before, after),
  ]);
}

/** For a short text such as a navigation title. Themes print those unescaped, so backticks hide nothing. */
export function textSafetyFindings(path: string, text: string, knownSecrets: readonly string[]): Finding[] {
  const faults = [
    ...secretFaults(text, knownSecrets),
    ...markupFaults({ firstLine: 1, text, live: text }),
    ...linkFaults(text),
  ];
  return faults.map(({ check, message }) => ({ check, path, message }));
}

function pathFaults(site: Site, edit: EditedPage, knownSecrets: readonly string[]): Fault[] {
  const refusal =
    edit.original === undefined ? refuseNew(site, edit.path, knownSecrets) : refuseEdit(site, edit.path);
  if (refusal === undefined) return [];
  return [{ check: "safety-path", message: `${redactSecrets(refusal, knownSecrets)} Choose another page.` }];
}

function refuseNew(site: Site, path: string, knownSecrets: readonly string[]): string | undefined {
  return redactSecrets(path, knownSecrets) === path ? refuseNewPage(site, path) : "The path holds a secret.";
}

function refuseEdit(site: Site, path: string): string | undefined {
  const page = site.pages.get(path);
  if (!page) return `\`${path}\` is not a page of the site that can be edited.`;
  return page.locked && `\`${path}\` ${LOCKS[page.locked]}, and is never edited.`;
}

function templateFaults(site: Site, before: ScannedPage, after: ScannedPage): Fault[] {
  const message = `This template expression would run when the site is built. ${USE_RAW}`;
  return newTemplateTags(site, before.text, after.text)
    .filter(({ text }) => !text.startsWith("{#"))
    .map(({ line }) => ({ check: "safety-template", line, message }));
}
