import type { CheckableRules } from "../../rules/rules.ts";
import { MASK } from "../../site/markdown/inline.ts";
import { sentencesOf, type Passage } from "./prose.ts";

type Style = NonNullable<CheckableRules["headingStyle"]>;

const WORD = new RegExp(String.raw`[\p{L}\p{N}${MASK}][\p{L}\p{N}${MASK}'’._/@+-]*|[:?!–—]| - `, "gu");
const BREAK = /^(?:[:?!–—]| - |\d[\d.]*)$|\.$/;
const CAPITALISED = /^\p{Lu}\p{Ll}+(?:['’]s)?(?:-\p{L}+)*$/u;
const LOWER_CASE = /^\p{Ll}+$/u;
/** Style guides disagree on which of these take a capital, so either way passes. */
const MINOR = new Set(
  `a an the and but or nor for so yet as at by in of off on per to up via vs with from into onto over
  than that if out about after before between through under within without across against`.split(/\s+/),
);

/** The words that a page capitalises in mid-sentence, and so treats as names. */
export function namesIn(passages: readonly Passage[]): Set<string> {
  const words = passages
    .filter(({ kind }) => kind !== "heading")
    .flatMap((passage) =>
      sentencesOf(passage).flatMap(({ start, end }) =>
        (passage.prose.slice(start, end).match(WORD) ?? []).slice(1),
      ),
    );
  return new Set(words.map(stemOf).filter((word) => CAPITALISED.test(word)));
}

/** The words that a page leaves in lower case even at the start of a sentence, or writes as code. */
export function lowerCaseNamesIn(passages: readonly Passage[]): Set<string> {
  return new Set(
    passages
      .filter(({ kind }) => kind === "prose")
      .flatMap((passage) => [
        ...sentencesOf(passage).flatMap(
          ({ start, end }) => /^\w+/.exec(passage.prose.slice(start, end)) ?? [],
        ),
        ...[...passage.text.matchAll(/`(\w+)`/g)].flatMap(({ 1: word }) => word ?? []),
      ]),
  );
}

/** Acronyms, code and words such as `iOS` are never among them. */
export function miscasedWords(heading: string, style: Style, names: ReadonlySet<string>): string[] {
  const words = heading.match(WORD) ?? [];
  return words.filter((word, index) => {
    if (names.has(stemOf(word))) return false;
    if (index === 0) return LOWER_CASE.test(word);
    if (style === "title_case") return LOWER_CASE.test(word) && !MINOR.has(word);
    return CAPITALISED.test(word) && !BREAK.test(words[index - 1] ?? "");
  });
}

function stemOf(word: string): string {
  return /^[\p{L}\p{N}]+/u.exec(word)?.[0] ?? "";
}
