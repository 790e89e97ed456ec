const TOKEN = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\p{L}\p{N}_$]+|[^\s,;]/gu;

/** Blind to layout, to separators and to the choice of quotes, which is all that a formatter changes. */
export function tokensOf(text: string): string[] {
  return (text.match(TOKEN) ?? []).map((token) => token.replace(/^'(.*)'$/, '"$1"'));
}

export function isSameCode(a = "", b = ""): boolean {
  // A formatter puts a bar before the first member of a union that it wraps.
  const spelled = (text: string): string => tokensOf(text.replace(/(^|[:(<[])\s*\|/g, "$1")).join(" ");
  return a === b || spelled(a) === spelled(b);
}

/** A value that a page could quote: it has no call and no name in it. */
export function isLiteral(value: string): boolean {
  const rest = value.replace(/[a-z@]?("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`$]*`)/g, "");
  return !/[a-z_]/i.test(rest.replace(/\b(\d\w*|true|false|null|none|nil|undefined)\b/gi, ""));
}

/** The share of the longer name's words that the other has too. */
export function nameLikeness(a: string, b: string): number {
  return overlap(wordsOf(a), wordsOf(b));
}

export function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const item of a) if (b.has(item)) shared++;
  return shared / Math.max(a.size, b.size, 1);
}

function wordsOf(name: string): Set<string> {
  const words = name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+/gu) ?? [];
  return new Set(words.map((word) => word.toLowerCase().replace(/s$/, "")));
}
