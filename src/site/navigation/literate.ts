import { insertLine, lineAt, type Item, type NewItem } from "./list.ts";

const LIST_ITEM = /^([ \t]*)([-*+]|\d+\.)[ \t]+(\S.*)/;
const LINK = /^\[(.*)\]\(\s*(?:<([^>]*)>|([^"]*))(?:"[^"]*"\s*)?\)$/;
const REFERENCE = /^\s*\[[^\]]*\]:/;
const NAV_MARKER = "<!--nav-->";
const MARKER = /^\s*(\[[^\]]*\]:|<!--)/;

interface Row {
  readonly line: number;
  readonly depth: number;
  readonly content: string;
  readonly generated: boolean;
}

/** The items of the list that literate-nav uses: the first after `<!--nav-->`, or else the last. */
export function literateItems(text: string, tabLength: number): Item[] | undefined {
  const lines = text.replace(/^\uFEFF+/, "").split(/\r?\n/);
  const marker = lines.findLastIndex((line) => line.trim() === NAV_MARKER);
  const lists = listsIn(lines, marker + 1, tabLength);
  const rows = marker < 0 ? lists.at(-1) : lists[0];
  return rows?.flatMap((row, index) => {
    let last = index;
    while ((rows[last + 1]?.depth ?? 0) > row.depth) last++;
    const place = {
      line: row.line,
      endLine: rows[last]?.line ?? row.line,
      depth: row.depth,
      generated: row.generated,
    };
    const [, title, bracketed, plain = ""] = LINK.exec(row.content) ?? [];
    if (title !== undefined) return [{ ...place, title: unescape(title), link: bracketed ?? plain.trim() }];
    return last === index && row.content.includes("*") ? [{ ...place, link: unescape(row.content) }] : [];
  });
}

export function insertLiterate(text: string, sibling: Item, { title, link }: NewItem): string {
  const line = lineAt(text, sibling.line);
  const bullet = /^\s*\S+\s+/.exec(line)?.[0] ?? "- ";
  const target = /[\s()]/.test(link) ? `<${link}>` : link;
  return insertLine(
    text,
    sibling.endLine,
    `${bullet}[${title.replace(/[\\[\]*`]|\b_|_\b/g, "\\$&")}](${target})`,
  );
}

/** As in Python-Markdown, blank lines do not end a list, and a list cannot interrupt a paragraph. */
function listsIn(lines: readonly string[], start: number, tabLength: number): Row[][] {
  const lists: Row[][] = [];
  let open: Row[] | undefined;
  let startsBlock = true;
  let generated = false;
  let inComment = false;
  for (const [index, line] of lines.entries()) {
    generated = regionAfter(line, generated);
    const isComment: boolean = inComment || line.startsWith("<!--");
    inComment = isComment && !line.includes("-->");
    if (index < start || REFERENCE.test(line)) continue;
    const [, indent = "", , content] = (isComment ? null : LIST_ITEM.exec(line)) ?? [];
    const depth = Math.floor(indent.replaceAll("\t", " ".repeat(tabLength)).length / tabLength);
    if (content !== undefined && !open && startsBlock && depth === 0) lists.push((open = []));
    if (content !== undefined) open?.push({ line: index + 1, depth, content: content.trim(), generated });
    else if (isComment || line.startsWith("#") || (startsBlock && /^\S/.test(line))) open = undefined;
    startsBlock = isComment || line.trim() === "" || /^(#|[-=]{3})/.test(line);
  }
  return lists;
}

function regionAfter(line: string, isInRegion: boolean): boolean {
  if (!MARKER.test(line)) return isInRegion;
  if (/\b(end|stop)\b/i.test(line)) return false;
  return isInRegion || /\b(begin|start)\b/i.test(line);
}

function unescape(text: string): string {
  return text.replace(/\\([^\w\s]|_)/g, "$1");
}
