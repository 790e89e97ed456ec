import { describeFact, retiredName, type Fact } from "../change/facts/fact.ts";
import { addedLines, introduced } from "../checks/edited.ts";
import { applyFixes } from "../fixes/apply.ts";
import { findStale, type StaleLine } from "../fixes/stale.ts";
import { editsOf, type Draft, type Drafts } from "./draft.ts";
import type { PageEdit, UserChange } from "./proposal.ts";
import type { Material } from "./run.ts";

/** Makes the edits that the facts prove. The writer starts from these drafts. */
export function fixMechanically({ site, stale, narrative }: Material): Drafts {
  const drafts = new Map<string, Draft>();
  for (const path of new Set(stale.filter(({ fix }) => fix).map((line) => line.path))) {
    const original = site.pages.get(path)?.text ?? "";
    const fixed = stale.filter((line) => line.path === path && line.fix);
    const facts = [...new Set(fixed.map(({ fact }) => fact))];
    const documents = narrative.changes
      .filter((change) => facts.some((fact) => isAbout(change, fact)))
      .map(({ id }) => id);
    const fixes = fixed.flatMap(({ line, fix }) =>
      fix ? { line, confidence: fix.confidence, reason: fix.reason } : [],
    );
    const why = facts.map(describeFact).join(" ");
    const edit = { path, original, text: applyFixes(original, fixed), why, documents, fixes };
    drafts.set(path, { path, assigned: documents, already: [], edit, sound: edit });
  }
  return drafts;
}

/** The lines that are still wrong with the drafts in place. A revision answers only for those that it wrote. */
export function leftovers({ site, change, stale, revision }: Material, drafts: Drafts): StaleLine[] {
  if (revision) return editsOf(drafts).flatMap((edit) => staleLinesAdded(edit, change.facts));
  const facts = [...new Set(stale.map(({ fact }) => fact))];
  const edited = [...site.pages.values()].flatMap((page) => {
    const text = drafts.get(page.path)?.edit?.text;
    return text === undefined ? [] : { ...page, text };
  });
  const untouched = stale.filter(({ path }) => !drafts.get(path)?.edit);
  return [...findStale(edited, facts).filter((line) => !isOwnFix(line, drafts)), ...untouched];
}

function staleLinesAdded(edit: PageEdit, facts: readonly Fact[]): StaleLine[] {
  const staleIn = (text = ""): StaleLine[] => findStale([{ path: edit.path, text }], facts);
  const after = staleIn(edit.text);
  const added = introduced(staleIn(edit.original), after, addedLines(edit));
  return after.filter((line) => added.includes(line));
}

/** After a swap or a chain of renames, a name that is now right looks like an old one. */
function isOwnFix({ path, line, fix }: StaleLine, drafts: Drafts): boolean {
  return fix !== undefined && (drafts.get(path)?.edit?.fixes ?? []).some((made) => made.line === line);
}

export function isAbout({ summary, sources }: UserChange, fact: Fact): boolean {
  const words = new Set(summary.split(/[^\w-]+/));
  const isNamed = (name?: string): boolean =>
    name !== undefined && (words.has(name) || summary.includes(`\`${name}\``));
  return (
    isNamed(fact.name) ||
    isNamed(retiredName(fact)) ||
    sources.some(
      ({ file, side, keyLine }) => file === fact.file && side === fact.side && keyLine === fact.line,
    )
  );
}
