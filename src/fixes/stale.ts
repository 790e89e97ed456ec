import { describeFact, retiredName, type Fact } from "../change/facts/fact.ts";
import type { Finding } from "../checks/finding.ts";
import type { Page } from "../site/site.ts";
import { defaultClaims } from "./defaults.ts";
import { judge, tokenOf } from "./judge.ts";
import { mentionsOf, type Mention } from "./mentions.ts";
import { passagesOf, type Passage } from "./passages.ts";
import { isHistoryPage } from "./past.ts";
import { nameClaims } from "./renames.ts";
import { searchesByWord, wordsIn, type Search } from "./searches.ts";
import { signatureClaims } from "./signatures.ts";
import { NameUsage } from "./usage.ts";
import type { Claim, Splice, Judgement } from "./judgement.ts";

/** A line of the docs that a change made wrong. */
export interface StaleLine extends Finding {
  readonly check: Search["check"];
  readonly line: number;
  readonly fact: Fact;
  /** Present only where the facts prove it. */
  readonly fix?: Splice & { readonly confidence: number; readonly reason: string };
}

type PageText = Pick<Page, "path" | "text" | "locked">;

/** In the order of the pages, then of their lines. A line has one entry for each fix that it needs. */
export function findStale(pages: Iterable<PageText>, facts: readonly Fact[]): StaleLine[] {
  const searches = searchesByWord(facts);
  if (searches.size === 0) return [];
  const current = [...pages].filter(({ path, locked }) => locked === undefined && !isHistoryPage(path));
  const usage = new NameUsage(current.map(({ text }) => text));

  return current.flatMap(({ path, text }) => {
    // One pass over the words spares most pages a parse, and every page a search for each fact.
    const relevant = wordsIn(text).flatMap((word) => searches.get(word) ?? []);
    const passages = relevant.length > 0 ? passagesOf(text) : [];
    const lines = relevant.flatMap((search) =>
      mentionsOf(tokenOf(search.name, search.fact), passages, text).flatMap((mention) => {
        const judgement = judge(mention, search.name, { ...search.fact, owner: search.owner }, usage);
        if (judgement.kind === "namesake") return [];
        return claimsOf(mention, judgement, search.fact, facts, passages).map((claim) =>
          staleLine(path, search, claim, mention),
        );
      }),
    );
    return settled(lines);
  });
}

function claimsOf(
  mention: Mention,
  judgement: Judgement,
  fact: Fact,
  facts: readonly Fact[],
  passages: readonly Passage[],
): Claim[] {
  if (fact.event === "default-changed") return defaultClaims(mention, judgement, fact, passages);
  if (fact.event === "signature-changed") return signatureClaims(mention, judgement, fact);
  return nameClaims(mention, judgement, fact, facts);
}

function staleLine(
  path: string,
  { fact, check }: Search,
  { line, judgement, splice }: Claim,
  mention: Mention,
): StaleLine {
  const stale = { check, path, line, message: `${describeFact(fact)} See ${fact.file}:${fact.line}.`, fact };
  if (
    !splice ||
    judgement.kind !== "proven" ||
    fact.uncertain ||
    fact.survives ||
    breaksMarkup(splice, line, mention)
  )
    return stale;
  return { ...stale, fix: { ...splice, confidence: judgement.confidence, reason: judgement.reason } };
}

/** A heading's words make its anchor, which other pages and sites link to. */
function breaksMarkup({ text }: Splice, line: number, { passage }: Mention): boolean {
  const heading = passage.trail.at(-1);
  if (heading?.line === line && heading.explicitId === undefined) return true;
  return /[`\r\n]/.test(text) || (passage.kind === "table" && text.includes("|"));
}

/** Leaves one report of each thing on a line, and no fix where two facts disagree about the same text. */
function settled(lines: readonly StaleLine[]): StaleLine[] {
  const texts = new Map<string, Set<string>>();
  const rangeOf = ({ start, end }: Splice): string => `${start}-${end}`;
  for (const { fix } of lines) {
    if (fix) texts.set(rangeOf(fix), (texts.get(rangeOf(fix)) ?? new Set<string>()).add(fix.text));
  }
  const isFixed = ({ line, fact }: StaleLine): boolean =>
    lines.some((other) => other.fix !== undefined && other.line === line && other.fact === fact);
  const unique = new Map<string, StaleLine>();
  for (const { fix, ...line } of lines.filter((each) => each.fix ?? !isFixed(each))) {
    const agreed = fix && texts.get(rangeOf(fix))?.size === 1;
    const key = agreed
      ? rangeOf(fix)
      : `${line.line} ${line.check} ${retiredName(line.fact) ?? line.fact.name}`;
    if (!unique.has(key)) unique.set(key, agreed ? { ...line, fix } : line);
  }
  return [...unique.values()].sort((a, b) => a.line - b.line);
}
