import type { Change, ChangedFile } from "../change/change.ts";
import { describeFact, type Fact, type Subject } from "../change/facts/fact.ts";
import { patchLines } from "../change/patch.ts";
import { findStale } from "../fixes/stale.ts";
import type { Site } from "../site/site.ts";
import { isSource } from "./queries.ts";

interface Need {
  readonly needed: boolean;
  /** The sum of the points. Docs are needed from four. */
  readonly score: number;
  readonly parts: readonly Part[];
}

interface Part {
  readonly reason: string;
  readonly points: number;
}

/** Lines without their indentation, and none that is blank. */
interface Lines {
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

export const ENOUGH = 4;
/** Enough whatever counts against it. */
const DECISIVE = 5;
const STRONG = 2;
const WEAK = 1;

/** What users type or send. A declaration that is public in its language may still be internal. */
const USER_FACING: readonly Subject[] = ["flag", "env", "key", "route"];
const OPTIONS: readonly Subject[] = ["field", "parameter"];
const LEAST_TEST_GROWTH = 5;
const SENTENCE = /\b(?:[A-Za-z]{2,20} ){4}[a-z]{2}/;

/** Whether a change calls for docs, from its diff alone: a title can call anything a chore. */
export function assessNeed(change: Change, site?: Site): Need {
  const source = linesOf(change.files.filter(isSource));
  const tests = linesOf(change.files.filter(({ role }) => role === "test"));
  const parts = [
    site && stalePart(change, site),
    factPart(change, DECISIVE, isUserFacing),
    vocabularyPart(source),
    testsPart(source, tests),
    factPart(change, WEAK, ({ subject, event }) => event === "added" && OPTIONS.includes(subject)),
    prosePart(source),
    shrinkPart(source),
  ].filter((part) => part !== undefined);
  const score = parts.reduce((sum, { points }) => sum + points, 0);
  return { needed: score >= ENOUGH, score, parts };
}

function linesOf(files: readonly ChangedFile[]): Lines {
  const lines = files.flatMap(({ patch }) => patchLines(patch));
  const texts = (wanted: keyof Lines): string[] =>
    lines.flatMap(({ kind, text }) => (kind === wanted && text.trim() ? [text.trim()] : []));
  return { added: texts("added"), removed: texts("removed") };
}

function isUserFacing({ subject, event }: Fact): boolean {
  return USER_FACING.includes(subject) || event === "deprecated" || event === "default-changed";
}

function stalePart({ facts }: Change, { pages }: Site): Part | undefined {
  const [line] = findStale(pages.values(), facts);
  if (!line) return undefined;
  return {
    reason: `${describeFact(line.fact)} Line ${line.line} of ${line.path} names it.`,
    points: DECISIVE,
  };
}

function factPart({ facts }: Change, points: number, counts: (fact: Fact) => boolean): Part | undefined {
  const fact = facts.find(counts);
  return fact && { reason: describeFact(fact), points };
}

/** A refactoring moves words about or trades them one for one. A feature brings its own. */
function vocabularyPart({ added, removed }: Lines): Part | undefined {
  const wordsOf = (lines: readonly string[]): Set<string> => new Set(lines.join(" ").match(/\w+/g));
  const [after, before] = [wordsOf(added), wordsOf(removed)];
  const shared = [...after].filter((word) => before.has(word)).length;
  const [gained, lost] = [after.size - shared, before.size - shared];
  if (gained <= 2 * lost) return undefined;
  return {
    reason: `The changed code gains far more words than it loses: ${gained} to ${lost}.`,
    points: STRONG,
  };
}

function testsPart(source: Lines, tests: Lines): Part | undefined {
  const growth = tests.added.length - tests.removed.length;
  if (source.added.length + source.removed.length === 0 || growth < LEAST_TEST_GROWTH) return undefined;
  return { reason: `The tests grow by ${growth} lines, as they do for new behaviour.`, points: STRONG };
}

function prosePart({ added, removed }: Lines): Part | undefined {
  const moved = new Set(removed);
  if (!added.some((line) => !moved.has(line) && SENTENCE.test(line))) return undefined;
  return { reason: "The code has new sentences: comments, help or messages.", points: WEAK };
}

function shrinkPart({ added, removed }: Lines): Part | undefined {
  if (added.length >= removed.length) return undefined;
  return { reason: "The code gets shorter, as it does in a tidying.", points: -WEAK };
}
