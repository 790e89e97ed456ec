import { matchAt } from "./match-at.ts";

const LEAD_IN = /[ :]*(?:(?:the )?branch(?:es)?:? )?/iy;
/** Bounded, or a comment that repeats the phrase without a space would be read once for each repeat. */
const NAME = /[`"'“”‘’„«]{1,2}([^\s`"'“”‘’»]{1,255})[`"'“”‘’»]{1,2}|[^\s,—]{1,255}(?![^\s,—])/y;
const SEPARATOR = / ?, ?(?:(?:and|&) )?| (?:and|&) /iy;
const CLOSING_PUNCTUATION = ".!?:;)…。\"'`”’";

/** Words that carry the sentence on, as in "main, please". A branch with such a name needs quotes. */
const PROSE = new Set(
  (
    "please pls plz thanks thank thx ty cheers cc i we you it me this that these the my our " +
    "and but or so then also too when once after before if as since because which let make"
  ).split(" "),
);

/**
 * Where guidance begins, as in "main, mention the flag". Any other word is taken for a branch: one that is
 * wrongly read is reported as missing, while one that is wrongly passed over would go unnoticed.
 */
const GUIDANCE = new RegExp(
  "(?:focus|focusing|mention|explain|describe|cover|include|add|update|keep|leave|skip|ignore|avoid|use|note|" +
    "be|do|don['’]t|not|no|only|just|mainly|mostly|especially|with|without|in|if|it['’]s) (?!and |& |please)|" +
    "[a-z]+ (?:the|an?|it|how|why|what) ",
  "iy",
);

/** The list of branches that starts at `start`. It is empty unless git would accept every name. */
export function readBranches(text: string, start: number): { branches: string[]; end: number } {
  const branches: string[] = [];
  let end = start;
  let gap = matchAt(LEAD_IN, text, start);
  while (gap) {
    end += gap[0].length;
    const match = matchAt(NAME, text, end);
    if (!match) break;
    const [written, quoted] = match;
    const name = quoted ?? withoutClosingPunctuation(written);
    if (quoted === undefined && isProse(name)) break;
    if (branches.length > 0 && matchAt(GUIDANCE, text, end)) break;
    end += written.length;
    branches.push(name);
    const endsSentence = quoted === undefined && name !== written;
    gap = endsSentence ? null : matchAt(SEPARATOR, text, end);
  }
  return { branches: branches.every(isBranchName) ? branches : [], end };
}

/** The rules of `git check-ref-format --branch`. */
export function isBranchName(name: string): boolean {
  return (
    !/[\p{Cc}\s~^:?*[\\]|\.\.|@\{|^-|\.$|^@$/u.test(name) &&
    name.split("/").every((part) => part !== "" && !part.startsWith(".") && !part.endsWith(".lock"))
  );
}

function isProse(word: string): boolean {
  return !/^[\p{L}\p{N}_]/u.test(word) || PROSE.has(word.toLowerCase());
}

export function withoutClosingPunctuation(word: string): string {
  let end = word.length;
  while (end > 0 && CLOSING_PUNCTUATION.includes(word.charAt(end - 1))) end--;
  return word.slice(0, end);
}
