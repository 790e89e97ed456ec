import { surplus, type Fault } from "../fault.ts";
import type { ScannedPage } from "../scanned-page.ts";

const check = "structure-generated";
const START = /\b(?:begin|start)\b/i;
const END = /\b(?:end|stop|finish)\b/i;
const BY_A_TOOL = /generat|do not (?:edit|remove|modify)/i;

/** A tool finds its place by the markers, and overwrites what stands between them. */
export function damagedRegions(before: ScannedPage, after: ScannedPage): Fault[] {
  return surplus(regionsOf(after), regionsOf(before));
}

function regionsOf({ lines, text: page }: ScannedPage): Fault[] {
  const faults: Fault[] = [];
  let start: { offset: number; words: string } | undefined;
  for (const { kind, text, start: offset } of lines) {
    if (kind !== "comment" || !/^\s*(?:<!--|\[\/\/\]: #)/.test(text)) continue;
    const words = text.replaceAll("_", " ");
    if (START.test(words)) {
      start = { offset, words };
    } else if (start && END.test(words)) {
      // Other pairs, such as a formatter's or an include's, enclose text that people write.
      const generated = BY_A_TOOL.test(start.words);
      faults.push({
        check,
        identity: generated
          ? page.slice(start.offset, offset + text.length)
          : `${start.words.trim()}\n${words.trim()}`,
        message: generated
          ? "A generated region or one of its markers was changed. Restore it, and write outside the markers."
          : "A comment that marks the start or the end of a region was removed or changed. Restore both markers.",
      });
      start = undefined;
    }
  }
  return faults;
}
