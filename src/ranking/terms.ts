import { stemmer } from "stemmer";

/**
 * A hash of a word's stem, of two neighbouring words, or of a whole code name. Hashes need no shared
 * dictionary, so a page's terms stand alone and can be dropped alone. A rare collision only nudges a score.
 */
export type Term = number;

interface Token {
  readonly words: readonly Term[];
  /** For a token of several words: the same for `maxRetries`, `max_retries` and `--max-retries`. */
  readonly name?: Term;
}

const TOKEN = /[\p{L}\p{N}][\p{L}\p{N}_-]*/gu;
/** Scripts without case are often written without spaces: each sign is a word, and pairs do the rest. */
const WORD = /\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?\p{Ll}+\d*|\p{Lo}|\d+/gu;
/** Longer tokens are digests and encoded data. */
const MAX_TOKEN_LENGTH = 80;
/** Terms stay small integers, which V8 keeps unboxed. */
const TERM_MASK = 2 ** 30 - 1;
const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** Turns text into terms. It remembers each token, as splitting and stemming are most of the work. */
export class TermReader {
  private readonly tokens = new Map<string, Token>();

  /** Appends to `terms`, and returns it. */
  read(text: string, terms: Term[] = []): Term[] {
    let previous: Term | undefined;
    for (const spelling of tokensOf(text)) {
      const { words, name } = this.token(spelling);
      for (const word of words) {
        terms.push(word);
        if (previous !== undefined) terms.push(combine(previous, word));
        previous = word;
      }
      if (name !== undefined) terms.push(name);
    }
    return terms;
  }

  /** No pair spans two lines. */
  readLines(lines: readonly string[]): Term[] {
    const terms: Term[] = [];
    for (const line of lines) this.read(line, terms);
    return terms;
  }

  /** The one term that stands for all of a name's last token: `max_size`, in `cache.max_size`. */
  lastWhole(spelling: string): Term | undefined {
    const { words, name } = this.token(tokensOf(spelling).at(-1) ?? "");
    return name ?? words[0];
  }

  private token(spelling: string): Token {
    let token = this.tokens.get(spelling);
    if (!token) this.tokens.set(spelling, (token = parseToken(spelling)));
    return token;
  }
}

export function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

function parseToken(spelling: string): Token {
  const parts = spelling.length > MAX_TOKEN_LENGTH ? [] : (spelling.match(WORD) ?? []);
  const words = parts.map((part) => hash(stemmer(part)));
  return { words, name: words.length > 1 ? hash(`\`${parts.join("").toLowerCase()}`) : undefined };
}

function hash(text: string): Term {
  let value = FNV_OFFSET;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), FNV_PRIME);
  return (value ^ (value >>> 15)) & TERM_MASK;
}

function combine(first: Term, second: Term): Term {
  return (Math.imul(first, FNV_PRIME) + second) & TERM_MASK;
}
