import type { Declared } from "../surface.ts";

const FLAG = String.raw`["'](--[a-z][\w-]*)["']`;
const ARGUMENTS = String.raw`\b(?:argv|[aA]rgs|ARGV)\b`;

/** A program that compares a flag is reading it. One that only passes it on never does. */
const READS = new RegExp(
  [
    String.raw`(?:[=!]==?\s*|\bcase\s+|${ARGUMENTS}\.(?:includes|indexOf|[cC]ontains)\(&?)${FLAG}`,
    String.raw`${FLAG}\s*(?:=>|(?:not\s+)?in\s+[\w.]{0,20}?${ARGUMENTS})`,
  ].join("|"),
  "g",
);

/** The flags of a program that reads its arguments without a library. */
export function handParsedFlags(text: string): Declared[] {
  if (!/["']--[a-z]/.test(text)) return [];
  return text.split("\n").flatMap((source, index) =>
    /^\s*(?:\/\/|#|\*)/.test(source)
      ? []
      : [...source.matchAll(READS)].map(([, compared, sought]) => ({
          subject: "flag" as const,
          name: compared ?? sought ?? "",
          line: index + 1,
        })),
  );
}
