import { distance } from "fastest-levenshtein";

export type ClosestText = {
  /** Whole lines of the page, exactly. */
  readonly text: string;
  readonly line: number;
  /** What it has that is hard to see, and that the wanted text lacks. */
  readonly differences: string[];
};

const HARD_TO_SEE = [
  ["curly quotes", /[‘’“”]/],
  ["non-breaking spaces", /[\u00A0\u202F]/],
  ["zero-width characters", /[\u200B\u2060\uFEFF]/],
  ["long dashes", /[–—]/],
  ["tabs", /\t/],
  ["spaces at the end of a line", / $/m],
] as const;

/** Edit distance is quadratic, so lines are compared by their beginnings. */
const COMPARED_CHARACTERS = 300;
const COMPARED_LINES = 5;
const LEAST_LIKENESS = 0.4;

/** The passage of a page (with LF endings) most like a text that does not occur in it. */
export function closestText(page: string, wanted: string): ClosestText | undefined {
  const lines = page.split("\n");
  const folded = lines.map(fold);
  const wantedLines = wanted.trim().split("\n").map(fold);
  const probes = [...wantedLines.entries()].filter(([, line]) => line).slice(0, COMPARED_LINES);
  const weight = probes.reduce((sum, [, probe]) => sum + probe.length, 0);
  let best = { first: -1, score: weight * LEAST_LIKENESS };
  for (const first of lines.keys()) {
    const score = probes.reduce(
      (sum, [offset, probe]) => sum + probe.length * likeness(probe, folded[first + offset] ?? ""),
      0,
    );
    if (score > best.score) best = { first, score };
  }
  if (best.first === -1) return undefined;
  const text = lines.slice(best.first, best.first + wantedLines.length).join("\n");
  const differences = HARD_TO_SEE.filter(([, sign]) => sign.test(text) && !sign.test(wanted));
  return { text, line: best.first + 1, differences: differences.map(([name]) => name) };
}

/** From 0 to 1. The probe may be only a part of its line. */
function likeness(probe: string, line: string): number {
  if (line.includes(probe)) return 0.9 + (0.1 * probe.length) / line.length;
  const head = probe.slice(0, COMPARED_CHARACTERS);
  const byStart = line.indexOf(probe.slice(0, 12));
  const byEnd = line.indexOf(head.slice(-12)) + 12 - head.length;
  const start = Math.max(byStart === -1 ? byEnd : byStart, 0);
  return 0.9 * (1 - distance(head, line.slice(start, start + head.length)) / head.length);
}

function fold(line: string): string {
  return line.replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replace(/\s+/g, " ").trim().toLowerCase();
}
