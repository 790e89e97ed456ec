import { isIndexPage } from "../paths.ts";
import { insertLine, lineAt, type Item, type NewItem } from "./list.ts";

/** Text that YAML 1.1, which MkDocs reads, takes for a string without quotes. */
const PLAIN = /^(?!(y|n|yes|no|on|off|true|false|null)$)[\p{L}_][^:#,[\]{}]*$|^\d[\w./-]*\.md$/iu;

/** Ways to write an entry after a sibling in YAML or TOML, best first. The caller keeps the first that reads back. */
export function nestedInsertions(
  text: string,
  sibling: Item,
  item: NewItem,
  syntax: "yaml" | "toml",
): string[] {
  const line = lineAt(text, sibling.line);
  const linkAt = linkPosition(line, sibling.link);
  const link = quoted(item.link, line[linkAt - 1], syntax);
  const entry = (titleStart: string | undefined, separator: string): string =>
    sibling.title === undefined ? link : quoted(item.title, titleStart, syntax) + separator + link;

  const [, dash, first] = (syntax === "yaml" ? /^(\s*-\s+)(.)/.exec(line) : null) ?? [];
  // A long entry has its path on the line below its title.
  const block =
    dash === undefined
      ? []
      : [0, 1].map((more) => insertLine(text, sibling.line + more, dash + entry(first, ": ")));
  if (linkAt < 0) return block;

  const { start, end } = spanOf(line, linkAt, sibling);
  const [, open = "", titleStart] = /^(\{\s*)?(.)/.exec(line.slice(start)) ?? [];
  const close = open === "" ? "" : `${open.slice(1)}}`;
  const inline = open + entry(titleStart, syntax === "toml" ? " = " : ": ") + close;
  return [...block, ...insertBetweenCommas(text, sibling, { start, end }, inline)];
}

interface Span {
  readonly start: number;
  readonly end: number;
}

function insertBetweenCommas(text: string, sibling: Item, { start, end }: Span, entry: string): string[] {
  const line = lineAt(text, sibling.line);
  const indent = line.slice(0, start);
  const offset = text.indexOf(line, text.split("\n", sibling.line - 1).join("\n").length) + end;
  const followedBy = (addition: string): string => text.slice(0, offset) + addition + text.slice(offset);
  const rest = /^\s*(,?)\s*(#.*)?$/.exec(line.slice(end).trim());
  if (indent.trim() !== "" || !rest) return [followedBy(`, ${entry}`)];
  if (rest[1] === ",") return [insertLine(text, sibling.line, `${indent}${entry},`)];
  // After a last item without a comma, two lines would change. Only an index page has to stay in front.
  return isIndexPage(sibling.link)
    ? [insertLine(followedBy(","), sibling.line, indent + entry)]
    : [insertLine(text, sibling.line - 1, `${indent}${entry},`)];
}

/** Where the link stands as a whole value, and not as the end of a longer path or in a title. */
function linkPosition(line: string, link: string): number {
  for (let at = line.indexOf(link); at >= 0 && link !== ""; at = line.indexOf(link, at + 1)) {
    const isWhole =
      /[\s"'[,]/.test(line[at - 1] ?? " ") && /^["']?\s*($|[,\]}#])/.test(line.slice(at + link.length));
    if (isWhole) return at;
  }
  return -1;
}

/** The sibling within its line: `"a.md"`, or `{ "A" = "a.md" }`. */
function spanOf(line: string, linkAt: number, { title, link }: Item): Span {
  const quote = /["']/.test(line[linkAt - 1] ?? "") ? 1 : 0;
  const end = linkAt + link.length + quote;
  const brace = /^\s*\}/.exec(line.slice(end));
  if (title === undefined) return { start: linkAt - quote, end };
  if (brace) return { start: line.lastIndexOf("{", linkAt), end: end + brace[0].length };
  return { start: line.lastIndexOf(title, linkAt - 1), end };
}

/** Quotes as the sibling does, which starts with `like`, or as the value needs. */
function quoted(value: string, like: string | undefined, syntax: "yaml" | "toml"): string {
  if (like === "'" && !value.includes("'")) return `'${value}'`;
  const mayBeBare = syntax === "yaml" ? PLAIN.test(value) : /^[\w-]+$/.test(value);
  return like !== '"' && mayBeBare ? value : JSON.stringify(value);
}
