export type FenceExtent = {
  readonly language: string;
  /** The index of its last line. */
  readonly last: number;
  readonly closed: boolean;
  readonly unindent: (text: string) => string;
};

type Lines = readonly { readonly text: string }[];

const OPENER = /^([ \t>]*)(`{3,}|~{3,})/;
const LANGUAGE = /^\.?([\w#.+-]*)(?![\w#.+=-])/;
const BRACES = /\{[^{}]*\}$/;
const OPTION = /[a-zA-Z]\w*(?:="[^"]*"|='[^']*')?/g;

/** The fence that opens at a line, by the rules of SuperFences. */
export function fenceAt(lines: Lines, index: number): FenceExtent | undefined {
  const opener = lines[index]?.text ?? "";
  const match = OPENER.exec(opener);
  if (!match) return undefined;
  const [head, prefix = "", marker = ""] = match;
  const language = languageOf(opener.slice(head.length).trim());
  if (language === undefined) return undefined;

  const width = prefixOf(prefix, Infinity).width;
  const quoted = prefix.includes(">");
  const unindent = (text: string): string => text.slice(prefixOf(text, width).length);
  let last = index;
  for (let line = lines[last + 1]; line; line = lines[last + 1]) {
    const own = prefixOf(line.text, width);
    const content = line.text.slice(own.length).trimEnd();
    if (content !== "" && own.width < width) break;
    if (content !== "" && quoted && !line.text.slice(0, own.length).includes(">")) break;
    last += 1;
    // Unlike on GitHub, a longer or further indented run closes nothing.
    if (content === marker) return { language, last, closed: true, unindent };
  }
  return { language, last, closed: false, unindent };
}

/** Undefined when the text after the marker makes the line no opener, as in `~~~~^^^`. */
function languageOf(info: string): string | undefined {
  const braces = BRACES.exec(info)?.[0] ?? "";
  const [named = "", language = ""] = LANGUAGE.exec(info) ?? [];
  const options = info.slice(named.length, info.length - braces.length);
  if (options.replace(OPTION, "").trim() !== "") return undefined;
  return language || (/[{ :]\.([\w#.+-]+)/.exec(braces)?.[1] ?? "");
}

/** Measures leading spaces, tabs and quote marks, up to a width in columns. */
function prefixOf(text: string, limit: number): { length: number; width: number } {
  let length = 0;
  let width = 0;
  for (; width < limit; length += 1) {
    const character = text[length];
    if (character === "\t") width += 4 - (width % 4);
    else if (character === " " || character === ">") width += 1;
    else break;
  }
  return { length, width };
}
