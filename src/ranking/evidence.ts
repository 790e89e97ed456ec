import type { Change } from "../change/change.ts";
import { patchLines } from "../change/patch.ts";
import { isDistinctive, wholeWordsIn } from "../fixes/names.ts";
import { Bm25 } from "./bm25.ts";
import type { SectionPlace } from "./page-index.ts";
import { isSource, namesOf } from "./queries.ts";
import type { Candidate, Comparison } from "./signals.ts";
import { tokensOf } from "./terms.ts";

interface Explanation {
  readonly evidence: readonly string[];
  readonly section?: SectionPlace;
}

/** A word or a name from the change, and the candidates whose terms suggest that they have it. */
interface Clue {
  readonly spelling: string;
  readonly holders: ReadonlySet<number>;
}

const NAMES_SHOWN = 3;
const WORDS_SHOWN = 5;
/** On a small site even these are rare, and they would make the evidence look foolish. */
const FUNCTION_WORD =
  /^(?:the|and|but|for|nor|not|are|was|were|has|have|had|its|this|that|these|those|with|from|into|onto|than|then|once|when|which|would|will|can|you|your|each|any|all|only|also)$/i;
const MAX_CLUES = 200;
const MAX_CHARACTERS = 200_000;

/** Returns a function that says why the candidate at a position matches, in ways that a person can check. */
export function explainer(change: Change, comparison: Comparison): (at: number) => Explanation {
  const changed = changedTokens(change);
  const names = [
    ...cluesOf(namesOf(change.facts).slice(0, MAX_CLUES), comparison),
    ...cluesOf(rarestFirst(changed.filter(isDistinctive), comparison), comparison),
  ];
  const words = cluesOf(
    [tokensOf(change.title), changed].flatMap((tokens) => rarestFirst(tokens, comparison)),
    comparison,
  );

  return (at) => {
    const candidate = comparison.candidates[at];
    if (!candidate) return { evidence: [] };
    const { text } = candidate.page;
    const named = firstFound(names, at, NAMES_SHOWN, (name) => offsetAsCode(text, name));
    const shared = firstFound(words, at, WORDS_SHOWN, (word) =>
      named.has(word) ? undefined : wholeWordsIn(text, word)[0],
    );
    const evidence = [...named].map(([name, offset]) => `line ${lineAt(text, offset)} names ${name}`);
    if (shared.size > 0)
      evidence.push(`shares the word${shared.size > 1 ? "s" : ""} ${[...shared.keys()].join(", ")}`);
    const [offset] = named.values();
    const section = bestSection(
      candidate,
      comparison,
      offset === undefined ? undefined : lineAt(text, offset),
    );
    return { evidence, ...(section && { section }) };
  };
}

function changedTokens({ files }: Change): string[] {
  const patches = files.filter(isSource).map(({ patch }) => patch);
  const lines = patchLines(patches.join("\n").slice(0, MAX_CHARACTERS));
  return [...new Set(lines.flatMap(({ kind, text }) => (kind === "context" ? [] : tokensOf(text))))];
}

/** Leaves out what no page has, and what most pages have. */
function rarestFirst(tokens: readonly string[], { texts, reader, candidates }: Comparison): string[] {
  return tokens
    .filter((token) => /\p{L}.{2}/u.test(token) && !FUNCTION_WORD.test(token))
    .map((token) => ({ token, holders: texts.holdersOf(reader.lastWhole(token) ?? -1).length }))
    .filter(({ holders }) => holders > 0 && holders <= Math.ceil(candidates.length / 2))
    .sort((a, b) => a.holders - b.holders)
    .slice(0, MAX_CLUES)
    .map(({ token }) => token);
}

function cluesOf(spellings: readonly string[], { texts, reader }: Comparison): Clue[] {
  return spellings.map((spelling) => {
    const term = reader.lastWhole(spelling);
    return { spelling, holders: new Set(texts.holdersOf(term ?? -1)) };
  });
}

/** Terms forget spelling, so each clue is confirmed in the page's own text. */
function firstFound(
  clues: readonly Clue[],
  at: number,
  limit: number,
  find: (spelling: string) => number | undefined,
): Map<string, number> {
  const found = new Map<string, number>();
  for (const { spelling, holders } of clues) {
    const offset = holders.has(at) ? find(spelling) : undefined;
    if (offset !== undefined) found.set(spelling, offset);
    if (found.size === limit) break;
  }
  return found;
}

/** A name that is also an ordinary word, such as `connect`, counts only where it is written as code. */
function offsetAsCode(text: string, name: string): number | undefined {
  const isOrdinary = /^\p{L}+$/u.test(name) && !isDistinctive(name);
  return wholeWordsIn(text, name).find(
    (at) => !isOrdinary || text[at - 1] === "`" || /[`(=]/.test(text.charAt(at + name.length)),
  );
}

function lineAt(text: string, offset: number): number {
  return 1 + (text.slice(0, offset).match(/\r\n?|\n/g)?.length ?? 0);
}

/** The section closest to the change's words. One that holds the most telling name starts ahead. */
function bestSection(
  { analysis: { sections } }: Candidate,
  { queries }: Comparison,
  namedLine = 0,
): SectionPlace | undefined {
  const asked = [queries.title, queries.facts, queries.narrative, queries.paths];
  const bm25 = new Bm25(
    sections.map(({ text }) => text),
    asked,
  );
  const parts = asked.map((query) => bm25.scores(query));
  const scored = sections.map(({ place }, at) => {
    const lead = Number(place.firstLine <= namedLine && namedLine <= place.lastLine);
    return { place, score: parts.reduce((sum, part) => sum + (part[at] ?? 0), lead) };
  });
  return scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0]?.place;
}
