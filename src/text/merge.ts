import { diff3Merge } from "node-diff3";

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

function linesOf(text: string): string[] {
  return text === "" ? [] : text.split(/(?<=\n)/);
}
