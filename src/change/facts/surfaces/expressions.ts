// Arguments are read from their text: Rust's attributes have no deeper syntax tree,
// and commas, quotes and brackets are much the same in every language.

export interface Arguments {
  readonly positional: readonly string[];
  /** By keys in lower case with no underscores, so that `default_value` and `DefaultValue` are one. */
  readonly named: ReadonlyMap<string, string>;
}

const TOKEN =
  /"""[^]*?"""|r#"[^]*?"#|"(?:[^"\\]|\\[^])*"|`[^`]*`|(?<![&<])'(?:[^'\\\n]|\\.)*'|\/\/.*|\/\*[^]*?\*\/|#\s.*|[()[\]{},]/g;
const STRING = /^(?:"""([^]*?)"""|r#"([^]*)"#|[@r]?"((?:[^"\\]|\\[^])*)"|r?'((?:[^'\\]|\\.)*)'|`([^`$]*)`)$/;
const NAMED = /^["']?([A-Za-z_][\w-]*)["']?\s*(?:=(?![=>])|:(?![:=]))\s*([^]*)$/;

/** No declaration is this long, and calls that nest would otherwise be read many times over. */
const MAX_LIST_LENGTH = 6000;

/** The items within the bracket that opens at `start`, and the offset after it closes. */
export function listAt(text: string, start = 0): { items: string[]; end: number } {
  const source = text.slice(start, start + MAX_LIST_LENGTH);
  const items: string[] = [];
  let [depth, from, item] = [0, 1, ""];
  for (const { 0: token, index } of source.matchAll(TOKEN)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    const endsItem = depth === 0 || (depth === 1 && token === ",");
    if (!endsItem && !/^[/#]/.test(token)) continue;
    item += source.slice(from, index);
    from = index + token.length;
    if (!endsItem) continue;
    if (item.trim()) items.push(item.trim());
    item = "";
    if (depth === 0) return { items, end: start + from };
  }
  return { items, end: start + source.length };
}

/** An object literal among the items counts as named arguments. */
export function argumentsOf(items: readonly string[]): Arguments {
  const positional: string[] = [];
  const named = new Map<string, string>();
  for (const item of items) {
    for (const part of item.startsWith("{") ? listAt(item).items : [item]) {
      const [key, value] = pairOf(part) ?? [];
      if (key && value) named.set(normalKey(key), value);
      else positional.push(part);
    }
  }
  return { positional, named };
}

export function pairOf(item: string): [key: string, value: string] | undefined {
  const [, key, value] = NAMED.exec(item) ?? [];
  return key && value ? [key, value] : undefined;
}

export function normalKey(key: string): string {
  return key.replaceAll("_", "").toLowerCase();
}

export function pick({ named }: Arguments, ...keys: readonly string[]): string | undefined {
  return keys.map((key) => named.get(key)).find((value) => value !== undefined);
}

export function stringOf(source = ""): string | undefined {
  const match = STRING.exec(source);
  return match ? (match[1] ?? match[2] ?? match[3] ?? match[4] ?? match[5]) : undefined;
}

/** One string, or those of a list. */
export function stringsOf(source = ""): string[] {
  const opening = /^(?:new\s*\w*\s*\[\]\s*|\[\]string|&)?[[{(]/.exec(source)?.[0];
  const items = opening ? listAt(source, opening.length - 1).items : [source];
  return items.flatMap((item) => stringOf(item) ?? []);
}

/** A literal as a user would write it: `8`, `true`, `info`. */
export function literalOf(source = ""): string | undefined {
  const value = source.replace(/^(?:\(\)|\w+)\s*=>\s*/, "");
  if (/^(true|false)$/i.test(value)) return value.toLowerCase();
  return /^-?\d[\d_]*(\.\d+)?$/.test(value) ? value.replaceAll("_", "") : stringOf(value);
}

export function wordsOf(name: string): string[] {
  return name.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g)?.map((word) => word.toLowerCase()) ?? [];
}

/** Spells a name in a style that serde or clap knows, such as `kebab-case`. */
export function inCase(name: string, style: string): string {
  const words = wordsOf(name);
  if (/^(camel|pascal)/i.test(style)) {
    const joined = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
    return /^camel/i.test(style) ? joined.charAt(0).toLowerCase() + joined.slice(1) : joined;
  }
  const joined = words.join(/kebab/i.test(style) ? "-" : "_");
  return /^(screaming|upper)/i.test(style) ? joined.toUpperCase() : joined;
}
