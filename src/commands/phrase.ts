import { literally } from "../text/pattern.ts";

export const DEFAULT_TRIGGER_PHRASE = "@docNerd, doc for";

/** How a trigger phrase is recognised in the text of a comment. */
export interface Trigger {
  /** The whole phrase, up to where the branches begin. */
  readonly doc: RegExp;
  /** The least that addresses docNerd. It earns help when no command is found. */
  readonly call: RegExp;
}

// An e-mail address, a path and a closing tag hold `@` or `/` without calling anyone.
const WORD_START = String.raw`(?<![\p{L}\p{N}/.<])`;
// A hyphen continues a handle, and a slash makes it a team's.
const WORD_END = String.raw`(?![\p{L}\p{N}]|[-_/.][\p{L}\p{N}])`;
const GAP = "[ ,:]+";
const CALL_WORD = /^[@/][\p{L}\p{N}]/u;
export const ANY_CALL = new RegExp(String.raw`${WORD_START}[@/][\p{L}\p{N}]`, "u");
const DEFAULT_VERB = "(?:please )?(?:docs? for|add docs? (?:to|for))";

/** The phrase's word that starts with `@` or `/`. */
export function callWordOf(phrase: string): string | undefined {
  return wordsOf(phrase).find((word) => CALL_WORD.test(word));
}

export function triggerFor(phrase: string): Trigger {
  const words = wordsOf(phrase).map(literally);
  if (words.length === 0) return triggerFor(DEFAULT_TRIGGER_PHRASE);
  const callWord = callWordOf(phrase);
  const isDefault = words.join() === wordsOf(DEFAULT_TRIGGER_PHRASE).join();
  const doc = (isDefault ? [words[0], DEFAULT_VERB] : words).join(GAP);
  return { doc: whole(doc), call: whole(callWord === undefined ? doc : literally(callWord)) };
}

function wordsOf(phrase: string): string[] {
  return phrase.toLowerCase().match(/[^\s,:]+/g) ?? [];
}

function whole(pattern: string): RegExp {
  return new RegExp(`${WORD_START}${pattern}${WORD_END}`, "giu");
}
