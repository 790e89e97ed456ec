import { describeFact, retiredName, type Fact, type FactEvent } from "../change/facts/fact.ts";
import type { Finding } from "../checks/finding.ts";
import type { Page } from "../site/site.ts";
import { defaultClaims } from "./defaults.ts";
import { mainProgramOf } from "./flags.ts";
import { judge, tokenOf } from "./judge.ts";
import { mentionsOf, type Mention } from "./mentions.ts";
import { passagesOf, type Passage } from "./passages.ts";
import { isHistoryPage } from "./past.ts";
import { nameClaims } from "./renames.ts";
import { signatureClaims } from "./signatures.ts";
import type { Claim, Edit, Verdict } from "./verdict.ts";

/** A line of the docs that a change made wrong. */
export interface StaleLine extends Finding {
  readonly check:
    "renamed-name" | "removed-name" | "deprecated-name" | "changed-default" | "changed-signature";
  readonly line: number;
  readonly fact: Fact;
  /** Present only where the facts prove the edit. */
  readonly fix?: Edit & { readonly confidence: number; readonly reason: string };
}

type PageText = Pick<Page, "path" | "text" | "locked">;

/** A fact, and a name under which the docs may know its subject. */
type Search = { readonly fact: Fact; readonly check: StaleLine["check"]; readonly name: string };

const CHECKS: Partial<Record<FactEvent, StaleLine["check"]>> = {
  renamed: "renamed-name",
  removed: "removed-name",
  deprecated: "deprecated-name",
  "default-changed": "changed-default",
  "signature-changed": "changed-signature",
};
const WORDS = /\w+/g;

/** In the order of the pages, then of their lines. A line has one entry for each fix that it needs. */
export function findStale(pages: Iterable<PageText>, facts: readonly Fact[]): StaleLine[] {
  const searches = searchesByWord(facts);
  if (searches.size === 0) return [];
  const current = [...pages].filter(({ path, locked }) => locked === undefined && !isHistoryPage(path));
  let program: { name: string | undefined } | undefined;
  const mainProgram = (): string | undefined =>
    (program ??= { name: mainProgramOf(current.map(({ text }) => text)) }).name;

  return current.flatMap(({ path, text }) => {
    // One pass over the words spares most pages a parse, and every page a search for each fact.
    const relevant = [...new Set(text.match(WORDS))].flatMap((word) => searches.get(word) ?? []);
    const passages = relevant.length > 0 ? passagesOf(text) : [];
    const lines = relevant.flatMap((search) =>
      mentionsOf(tokenOf(search.name, search.fact), passages, text).flatMap((mention) => {
        const verdict = judge(mention, search.name, search.fact, mainProgram);
        if (verdict.kind === "namesake") return [];
        return claimsOf(mention, verdict, search.fact, facts, passages).map((claim) =>
          staleLine(path, search, claim, mention),
        );
      }),
    );
    return settled(lines);
  });
}

function searchesByWord(facts: readonly Fact[]): Map<string, Search[]> {
  const searches = new Map<string, Search[]>();
  for (const fact of facts) {
    const check = CHECKS[fact.event];
    if (check === undefined) continue;
    for (const name of namesOf(fact, facts)) {
      const [word] = (tokenOf(name, fact).match(WORDS) ?? []).toSorted((a, b) => b.length - a.length);
      if (word !== undefined) searches.set(word, [...(searches.get(word) ?? []), { fact, check, name }]);
    }
  }
  return searches;
}

/** A thing whose default or signature changes may be renamed by the same change. */
function namesOf(fact: Fact, facts: readonly Fact[]): string[] {
  if (fact.event === "deprecated" || retiredName(fact) !== undefined) return [retiredName(fact) ?? fact.name];
  const rename = facts.find(
    ({ event, subject, name, owner }) =>
      event === "renamed" && subject === fact.subject && name === fact.name && owner === fact.owner,
  );
  return rename?.before === undefined ? [fact.name] : [fact.name, rename.before];
}

function claimsOf(
  mention: Mention,
  verdict: Verdict,
  fact: Fact,
  facts: readonly Fact[],
  passages: readonly Passage[],
): Claim[] {
  if (fact.event === "default-changed") return defaultClaims(mention, verdict, fact, passages);
  if (fact.event === "signature-changed") return signatureClaims(mention, verdict, fact);
  return nameClaims(mention, verdict, fact, facts);
}

function staleLine(
  path: string,
  { fact, check }: Search,
  { line, verdict, edit }: Claim,
  mention: Mention,
): StaleLine {
  const stale = { check, path, line, message: `${describeFact(fact)} See ${fact.file}:${fact.line}.`, fact };
  if (
    !edit ||
    verdict.kind !== "proven" ||
    fact.uncertain ||
    fact.survives ||
    breaksMarkup(edit, line, mention)
  )
    return stale;
  return { ...stale, fix: { ...edit, confidence: verdict.confidence, reason: verdict.reason } };
}

/** A heading's words make its anchor, which other pages and sites link to. */
function breaksMarkup({ text }: Edit, line: number, { passage }: Mention): boolean {
  const heading = passage.trail.at(-1);
  if (heading?.line === line && heading.explicitId === undefined) return true;
  return /[`\r\n]/.test(text) || (passage.kind === "table" && text.includes("|"));
}

/** Leaves one report of each thing on a line, and no fix where two facts disagree about the same text. */
function settled(lines: readonly StaleLine[]): StaleLine[] {
  const texts = new Map<string, Set<string>>();
  const rangeOf = ({ start, end }: Edit): string => `${start}-${end}`;
  for (const { fix } of lines) {
    if (fix) texts.set(rangeOf(fix), (texts.get(rangeOf(fix)) ?? new Set<string>()).add(fix.text));
  }
  const unique = new Map<string, StaleLine>();
  for (const { fix, ...line } of lines) {
    const agreed = fix && texts.get(rangeOf(fix))?.size === 1;
    const key = agreed
      ? rangeOf(fix)
      : `${line.line} ${line.check} ${retiredName(line.fact) ?? line.fact.name}`;
    if (!unique.has(key)) unique.set(key, agreed ? { ...line, fix } : line);
  }
  return [...unique.values()].sort((a, b) => a.line - b.line);
}
