import type { StaleLine } from "./stale.ts";

/**
 * Makes the fixes of one page in a single pass, so that no fix sees another's result and two names can
 * swap. Of two fixes that overlap, the first and wider is made: a new signature holds its new names.
 */
export function applyFixes(text: string, stale: readonly StaleLine[]): string {
  const fixes = stale.flatMap(({ fix }) => fix ?? []).sort((a, b) => a.start - b.start || b.end - a.end);
  let fixed = "";
  let position = 0;
  for (const fix of fixes) {
    if (fix.start < position) continue;
    fixed += text.slice(position, fix.start) + fix.text;
    position = fix.end;
  }
  return fixed + text.slice(position);
}
