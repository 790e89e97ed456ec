import type { Fact } from "../change/facts/fact.ts";

const WORD = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g;
const CONSTRUCTOR = /^(?:__init__|__new__|constructor|new)$/;
const LAYOUT = /^(?:src|lib|pkg|cmd|internal|packages|crates|index|main|mod|py|[cm]?[jt]sx?|rs|go|cs|java)$/;

/** The lower-case words of `maxRetries`, `MAX_RETRIES` or `--max-retries`. */
export function wordsOf(name: string): string[] {
  return (name.match(WORD) ?? []).map((word) => word.toLowerCase());
}

/** A name of several words is no ordinary word, though another project may use it too. */
export function isDistinctive(name: string): boolean {
  return wordsOf(name).length > 1 && name.length > 5;
}

/** A name that nobody else is likely to have chosen. */
export function isVeryDistinctive(name: string): boolean {
  return wordsOf(name).length > 2 && name.length > 11 && !/\s/.test(name);
}

export function segmentsOf(name = ""): string[] {
  return name.split(/\.|::/).filter((segment) => segment !== "");
}

export function lastSegmentOf(name = ""): string {
  return segmentsOf(name).at(-1) ?? "";
}

/** A parameter's owner as a user calls it: `Client.__init__` is called as `Client`. */
export function calleeOf(owner = ""): { readonly name: string; readonly type?: string } {
  const [name = "", type] = segmentsOf(owner)
    .filter((segment, index) => index === 0 || !CONSTRUCTOR.test(segment))
    .reverse();
  return { name, type: type === name ? undefined : type };
}

/** Whether a module or program is named after a part of the path of the fact's source file. */
export function isInSourcePath(name: string, { file }: Pick<Fact, "file">): boolean {
  const wanted = wordsOf(name).join("");
  const parts = file.split(/[/.]/).flatMap((part) => [part, part.split("-")[0] ?? ""]);
  return parts.some((part) => !LAYOUT.test(part) && wanted !== "" && wordsOf(part).join("") === wanted);
}

/** Every offset at which a name stands with no more of a word on either side. */
export function wholeWordsIn(text: string, name: string): number[] {
  const offsets = [];
  for (let at = name === "" ? -1 : text.indexOf(name); at !== -1; at = text.indexOf(name, at + 1)) {
    const joinedBefore = /[\p{L}\p{N}_][-]?$|--$/u.test(text.slice(Math.max(at - 2, 0), at));
    const longerFlag = name.startsWith("-") && text[at - 1] === "-";
    const joinedAfter = /^-?[\p{L}\p{N}_]/u.test(text.slice(at + name.length, at + name.length + 2));
    if (!joinedBefore && !longerFlag && !joinedAfter) offsets.push(at);
  }
  return offsets;
}

export function hasWord(text: string, name: string): boolean {
  return wholeWordsIn(text, name).length > 0;
}
