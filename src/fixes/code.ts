import { lineBefore, type Mention } from "./mentions.ts";

const FAMILIES = [
  /^(?:py|python3?|pycon|pyi)$/,
  /^(?:[cm]?[jt]sx?|javascript|typescript)$/,
  /^(?:cs|csharp|c#)$/,
  /^(?:rs|rust)$/,
  /^(?:go|golang)$/,
  /^(?:java|kotlin|kt)$/,
  /^(?:sh|bash|shell|zsh|console|powershell|dockerfile)$/,
  /^(?:ya?ml|toml|json[c5]?|ini|xml|sql)$/,
];
const LITERAL = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|(?<![^\s;])(?:#|\/\/).*/g;
const DECLARES =
  /(?:\b(?:def|function\*?|fn|func|class|interface|struct|enum|type|const|let|var|void)|\bfunc \(.*\)|\b(?:public|private|protected|static) [\w<>[\]?, ]*[\w>\]?]) +$/;

/** Whether a fence is in a language that cannot call the source file's code by its own names. */
export function isOtherLanguage({ passage }: Mention, file: string): boolean {
  const shown = FAMILIES.find((family) => family.test(passage.language));
  const source = FAMILIES.find((family) => family.test(file.slice(file.lastIndexOf(".") + 1)));
  return shown !== undefined && source !== undefined && shown !== source;
}

/** The same code, of the same length, with strings and comments blanked. */
function withoutLiterals(code: string): string {
  return code.replace(LITERAL, (literal) => " ".repeat(literal.length));
}

export function isInLiteral(mention: Mention): boolean {
  const before = lineBefore(mention);
  const line = before + mention.name + (/.*/.exec(mention.after)?.[0] ?? "");
  return withoutLiterals(line)[before.length] === " ";
}

export function endsInDeclaration(code: string): boolean {
  return DECLARES.test(code.slice(-120));
}

/** `client` in `client.get`, `Client` in `Client().get`, "" for one that has no name. */
export function receiverOf({ before }: Pick<Mention, "before">): string | undefined {
  const near = before.slice(-200);
  if (!/(?<!\.)(?:\.|::)$/.test(near) || /^\s*(?:(?:async )?def )?\.$/.test(near)) return undefined;
  return /(\w+)(?:\([^()]*\))?\s*[?!]?(?:\.|::)$/.exec(near)?.[1] ?? "";
}

/** The function whose argument list holds the mention directly, or within one object literal. */
export function callAround(mention: Mention): { callee: Mention; inObject: boolean } | undefined {
  const code = withoutLiterals(mention.before);
  let open = openerIn(code);
  const inObject = code[open] === "{" && /[(,]\s*$/.test(code.slice(Math.max(open - 80, 0), open));
  if (inObject) open = openerIn(code.slice(0, open));
  if (code[open] !== "(") return undefined;
  const match = /(\w+)(?:<[^<>()]*>)?$/.exec(code.slice(Math.max(open - 120, 0), open));
  if (!match?.[1]) return undefined;
  const at = open - match[0].length;
  const callee = {
    ...mention,
    name: match[1],
    start: mention.start - code.length + at,
    before: mention.before.slice(0, at),
    after: mention.before.slice(at + match[1].length) + mention.name + mention.after,
  };
  return { callee, inObject };
}

export function startsArgument({ before }: Mention): boolean {
  // The dots are the continuation prompt of Python's shell.
  return /[(,{](?:\s|\.\.\. )*$/.test(withoutLiterals(before).trimEnd().slice(-200) + " ");
}

/** The first list in parentheses, with its offsets and its items. */
export function listIn(code: string): { start: number; end: number; items: string[] } | undefined {
  const masked = withoutLiterals(code).replace(/[=-]>/g, "  ");
  const start = masked.indexOf("(");
  const items = [];
  let from = start + 1;
  for (let at = from, depth = 0; start !== -1 && at < masked.length; at += 1) {
    const character = masked.charAt(at);
    if (depth === 0 && ",)".includes(character)) {
      items.push(code.slice(from, at).trim());
      from = at + 1;
      if (character === ")") return { start, end: from, items: items.filter((item) => item !== "") };
    } else if ("([{<".includes(character)) depth += 1;
    else if (")]}>".includes(character)) depth -= 1;
  }
  return undefined;
}

/** Whether a function's name opens its signature, as a reference shows it, rather than a call. */
export function showsSignature(mention: Mention): boolean {
  const list = mention.after.startsWith("(") ? listIn(mention.after) : undefined;
  if (!list) return false;
  if (
    endsInDeclaration(mention.before) ||
    /^\s*(?:->|: *\w)/.test(/.*/.exec(mention.after.slice(list.end))?.[0] ?? "")
  )
    return true;
  if (!list.items.every((item) => /^(?:[*/]|(?:\*{0,2}|\.{3})[A-Za-z_]\w*\??\s*(?:[:=][^]*)?)$/.test(item)))
    return false;
  if (
    list.items.some((item) =>
      /^\*$|^\w+\??: *(?:[\w[\]|<>., ]+=|(?:string|number|boolean|str|int|float|bool)$)/.test(item),
    )
  )
    return true;
  const lead = mention.line.text.slice(mention.line.margin, mention.start - mention.line.start);
  return mention.place !== "fence" && /^[\s#|*]*`[\w.]*$/.test(lead);
}

function openerIn(code: string): number {
  for (let at = code.length - 1, depth = 0; at >= 0; at -= 1) {
    const character = code.charAt(at);
    if (")]}".includes(character)) depth += 1;
    else if ("([{".includes(character) && (depth -= 1) < 0) return at;
  }
  return -1;
}
