import { matchAt } from "./match-at.ts";
import type { LiveText } from "./transcript.ts";

export interface Stretch {
  readonly start: number;
  readonly end: number;
}

const MAX_LENGTH = 4000;

/** What joins a command to the words after it. `.env` and `--flag` keep their first characters. */
const JOINT = /(?:[\s,:;—–…]|[.!?)-]{1,9}(?!\S))*/y;
const SIGN_OFF = "(?:Many thanks|Thanks|Thank you|Cheers|Best|Sincerely|(?:Best |Kind |Warm )?[Rr]egards)";
const PERSON = String.raw`\p{Lu}[\p{L}.'-]{0,30}(?: \p{Lu}[\p{L}.'-]{0,30}){0,2}`;
const SIGNATURE = new RegExp(
  String.raw`^(?:--|Sent (?:from (?:my|Mail|Outlook|Yahoo|Gmail)|with Proton)\b.{0,40}|Get Outlook for .*|(?:—\n)?Reply to this email directly.*|${SIGN_OFF}[,!]?\n{1,2}${PERSON})$`,
  "mu",
);
/** The line above quoted mail. A long one is wrapped. */
const ATTRIBUTION =
  /^(?:On|Am|Le|El) (?:.{0,200}\d.{0,200}\n(?!On ))?.{0,200}\b(?:wrote|schrieb .{1,200}|a écrit ?|escribió):$/gm;
const PLEASANTRY = new RegExp(
  String.raw`\b(?:${[
    "please|pls|plz|kindly|cheers|sorry|thx|ty|tia|asap|too|also|as well|and|now|again",
    "(?:many )?thank(?:s| you)(?: (?:so|very) much| a lot| in advance)?|much appreciated",
    "no (?:rush|hurry)|at your convenience|if (?:possible|you (?:can|could|would|don['’]t mind))",
    "(?:when(?:ever)?|if) you (?:can|(?:get|have) (?:a|the|some)? ?(?:moment|chance|minute|sec(?:ond)?|time))",
    "cc:?(?:,? @[\\w/-]+)+",
  ].join("|")})\b|:[\w+-]{1,30}:`,
  "gi",
);

/** What the author wrote in these stretches. Undefined when it tells the writer nothing. */
export function readGuidance(live: LiveText, stretches: readonly Stretch[]): string | undefined {
  const parts = stretches.map((stretch) => wordsIn(live, stretch)).filter(saysSomething);
  if (parts.length === 0) return undefined;
  return parts
    .join("\n\n")
    .slice(0, MAX_LENGTH)
    .replace(/\p{Surrogate}$/u, "");
}

function wordsIn(live: LiveText, { start, end }: Stretch): string {
  const prose = live.prose.slice(start, end);
  const last = SIGNATURE.exec(prose)?.index ?? prose.length;
  const first = matchAt(JOINT, prose, 0)?.[0].length ?? 0;
  return live
    .written(start + first, start + last)
    .replace(ATTRIBUTION, "")
    .trim();
}

function saysSomething(words: string): boolean {
  return /[\p{L}\p{N}`]/u.test(words.replace(PLEASANTRY, ""));
}
