import { structuredPatch } from "diff";

export type Side = "before" | "after";

export interface PatchLine {
  readonly kind: "added" | "removed" | "context";
  /** A removed line is numbered as it was before the change, any other as it is after. */
  readonly number: number;
  readonly text: string;
}

export interface Hunk {
  /** What git printed after the line numbers: usually the enclosing declaration. */
  readonly heading: string;
  readonly lines: readonly PatchLine[];
}

const HUNK_HEADER = /^@@ -(\d+)(?:,\d+)? \+(\d+)(?:,\d+)? @@ ?(.*)$/;

export function hunksOf(patch: string): Hunk[] {
  const hunks: { heading: string; lines: PatchLine[] }[] = [];
  let before = 0;
  let after = 0;
  for (const line of patch.split(/\r?\n/)) {
    const header = line.startsWith("@@") ? HUNK_HEADER.exec(line) : null;
    if (header) {
      [before, after] = [Number(header[1]), Number(header[2])];
      hunks.push({ heading: header[3] ?? "", lines: [] });
      continue;
    }
    const lines = hunks.at(-1)?.lines;
    const text = line.slice(1).replace(/\r$/, "");
    if (line.startsWith("+")) lines?.push({ kind: "added", number: after++, text });
    else if (line.startsWith("-")) lines?.push({ kind: "removed", number: before++, text });
    else if (line.startsWith(" ")) {
      lines?.push({ kind: "context", number: after++, text });
      before++;
    }
  }
  return hunks;
}

export function patchLines(patch: string): PatchLine[] {
  return hunksOf(patch).flatMap(({ lines }) => lines);
}

export function sideOf(line: PatchLine): Side {
  return line.kind === "removed" ? "before" : "after";
}

/** Diffing is quadratic in the number of changed lines, so a rewrite this large is given up on. */
const MAX_CHANGED_LINES = 5000;

/** Unified diff hunks, blind to line endings. Undefined when the texts differ too much. */
export function makePatch(before: string, after: string, context = 3): string | undefined {
  const options = { context, stripTrailingCr: true, maxEditLength: MAX_CHANGED_LINES };
  return structuredPatch("", "", before, after, undefined, undefined, options)
    ?.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
      ...lines,
    ])
    .join("\n");
}
