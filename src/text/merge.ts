import { diff3Merge } from "node-diff3";
import { groupBy } from "../group.ts";

/** Aligning lines is quadratic, so more than this between the first and last difference is a conflict. */
const MAX_LINES = 10_000;

/** Both sides' changes to one text, line by line as git merges. Undefined when they conflict. */
export function mergeTexts(base: string, ours: string, theirs: string): string | undefined {
  const [o, a, b] = [linesOf(base), linesOf(ours), linesOf(theirs)];
  const shortest = Math.min(o.length, a.length, b.length);
  const agree = (at: number): boolean => o.at(at) === a.at(at) && o.at(at) === b.at(at);
  let head = 0;
  let tail = 0;
  while (head < shortest && agree(head)) head++;
  while (head + tail < shortest && agree(-1 - tail)) tail++;

  const middle = (lines: string[]): string[] => lines.slice(head, lines.length - tail);
  if (Math.max(o.length, a.length, b.length) - head - tail > MAX_LINES) return undefined;
  const regions = diff3Merge(middle(a), middle(o), middle(b), { excludeFalseConflicts: true });
  if (regions.some(({ conflict }) => conflict)) return undefined;
  return [...o.slice(0, head), ...regions.flatMap(({ ok = [] }) => ok), ...o.slice(o.length - tail)].join("");
}

/**
 * Whether git is sure to merge these too. Where lines repeat or move, a change can be aligned in several
 * ways, and git's may conflict where ours does not. Lines that each text has once leave no such choice.
 */
export function areFarApart(base: string, ours: string, theirs: string): boolean {
  const texts = [base, ours, theirs].map(linesOf);
  const counts = texts.map((lines) => groupBy(lines, (line) => [line]));
  const isLandmark = (line: string): boolean => counts.every((count) => count.get(line)?.length === 1);
  const [o = [], a = [], b = []] = texts.map((lines) => stretchesOf(lines, isLandmark));
  const changedNear = (side: string[], at: number): boolean =>
    [at - 1, at, at + 1].some((near) => side[near] !== o[near]);
  return o.every((stretch, at) => a[at] === stretch || !changedNear(b, at));
}

/** The text, cut after each landmark. */
function stretchesOf(lines: readonly string[], isLandmark: (line: string) => boolean): string[] {
  const stretches: string[] = [];
  let stretch = "";
  for (const line of lines) {
    stretch += line;
    if (!isLandmark(line)) continue;
    stretches.push(stretch);
    stretch = "";
  }
  return [...stretches, stretch];
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.split(/(?<=\n)/);
}
