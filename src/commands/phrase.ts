import { literally } from "../text/pattern.ts";
import { matchAt } from "./match-at.ts";

export const DEFAULT_TRIGGER_PHRASE = "@docNerd, doc for";

/** How a trigger phrase is recognised in the text of a comment. */
export interface Trigger {
  /** The phrase, or its call word and a verb. The group that matched is named for the verb. */
  readonly command: RegExp;
  /** The least that addresses docNerd. It earns help when no command is found. */
  readonly call: RegExp;
}

/** Where a command's opening words stand, up to its branches, paths or instruction. */
export interface Call {
  readonly verb: (typeof VERBS)[number];
  readonly start: number;
  readonly end: number;
}

const VERBS = ["doc", "preview", "revise", "correct", "status", "cancel", "help"] as const;
const AFTER_CALL_WORD: Record<Exclude<Call["verb"], "doc">, string> = {
  preview: "preview (?:docs? )?for",
  revise: "revise",
  correct: "(?:wrong|missed) pages?",
  status: "status",
  cancel: "cancel",
  help: "help",
};

// An e-mail address, a path and a closing tag hold `@` or `/` without calling anyone.
const WORD_START = String.raw`(?<![\p{L}\p{N}/.<])`;
// A hyphen continues a handle, and a slash makes it a team's.
const WORD_END = String.raw`(?![\p{L}\p{N}]|[-_/.][\p{L}\p{N}])`;
const GAP = "[ ,:]+";
const TO_VERB = `${GAP}(?:please${GAP})?`;
const CALL_WORD = /^[@/][\p{L}\p{N}]/u;
const DEFAULT_VERB = "(?:docs? for|add docs? (?:to|for))";

export const ANY_CALL = new RegExp(String.raw`${WORD_START}[@/][\p{L}\p{N}]`, "u");
export const ANY_URGENT_CALL = new RegExp(
  String.raw`${ANY_CALL.source}[^\s,:]{0,200}${TO_VERB}(?:status|cancel|help)${WORD_END}`,
  "iu",
);

/** Courtesies, punctuation and emoji add nothing to a sentence. */
const FILLER = String.raw`(?:please|pls|thanks|thank you|hey|hi|ok|okay|oops|sorry|actually|now|[^\p{L}\p{N}\n\x60]){0,12}`;
const SENTENCE_START = new RegExp(String.raw`(?<=(?:^|[.!?…] )${FILLER})`, "imuy");
const SENTENCE_END = new RegExp(String.raw`${FILLER}(?:$|[.!?…] )`, "imuy");

/** The phrase's word that starts with `@` or `/`. */
export function callWordOf(phrase: string): string | undefined {
  return wordsOf(phrase).find((word) => CALL_WORD.test(word));
}

export function triggerFor(phrase: string): Trigger {
  const words = wordsOf(phrase);
  if (words.length === 0) return triggerFor(DEFAULT_TRIGGER_PHRASE);
  const callWord = callWordOf(phrase);
  const spelled = words.map(literally).join(GAP);
  if (callWord === undefined) return { command: whole(`(?<doc>${spelled})`), call: whole(spelled) };

  const call = literally(callWord);
  const verbs = Object.entries(AFTER_CALL_WORD).map(([verb, pattern]) => `(?<${verb}>${pattern})`);
  const isDefault = words.join() === wordsOf(DEFAULT_TRIGGER_PHRASE).join();
  const doc = isDefault ? call + TO_VERB + DEFAULT_VERB : spelled;
  // Under the phrase `/docs`, the word after it is a verb before it is a branch.
  const noVerb =
    words.at(-1) === callWord
      ? `(?!${TO_VERB}(?:${Object.values(AFTER_CALL_WORD).join("|")})${WORD_END})`
      : "";
  return {
    command: whole(`(?<doc>${doc})${noVerb}|${call}${TO_VERB}(?:${verbs.join("|")})`),
    call: whole(call),
  };
}

export function callsIn(prose: string, trigger: Trigger): Call[] {
  return [...prose.matchAll(trigger.command)].flatMap(({ groups, index, 0: words }) => {
    const verb = VERBS.find((name) => groups?.[name] !== undefined);
    return verb ? [{ verb, start: index, end: index + words.length }] : [];
  });
}

export function isWholeSentence(prose: string, { start, end }: Call): boolean {
  return matchAt(SENTENCE_START, prose, start) !== null && matchAt(SENTENCE_END, prose, end) !== null;
}

function wordsOf(phrase: string): string[] {
  return phrase.toLowerCase().match(/[^\s,:]+/g) ?? [];
}

function whole(pattern: string): RegExp {
  return new RegExp(`${WORD_START}(?:${pattern})${WORD_END}`, "giu");
}
