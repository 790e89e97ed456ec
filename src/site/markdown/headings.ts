import { load } from "js-yaml";
import { idIn } from "./attributes.ts";
import { eachLine, scanLines, type Line } from "./lines.ts";
import { plainInline } from "./plain.ts";

export type Heading = {
  readonly level: number;
  /** Without markup. */
  readonly text: string;
  readonly line: number;
  readonly explicitId?: string;
};

export type Section = {
  /** Absent for what precedes the first heading. */
  readonly heading?: Heading;
  /** The text of the headings above this one, outermost first, then its own. */
  readonly trail: string[];
  readonly firstLine: number;
  readonly lastLine: number;
  /** The page's own bytes, from the heading to the next heading of any level. */
  readonly text: string;
};

const TRAILING_ATTRIBUTES = / \{[^{}]+\}$/;

export function headingsOf(lines: readonly Line[]): Heading[] {
  const headings: Heading[] = [];
  lines.forEach((line, index) => {
    if (line.kind === "heading") headings.push(headingAt(line, lines[index + 1]));
  });
  return headings;
}

/** The title in the front matter, or else the first heading of level one. */
export function titleOf(text: string): string | undefined {
  const frontMatter: string[] = [];
  let previous: Line | undefined;
  for (const line of eachLine(text)) {
    if (line.kind === "front-matter") frontMatter.push(line.text);
    const title = line.kind === "front-matter" ? undefined : titleEndingAt(previous, line, frontMatter);
    if (title) return title;
    previous = line;
  }
  return titleEndingAt(previous, undefined, frontMatter);
}

/** Sections do not nest, and their texts add up to the page. */
export function sectionsOf(text: string): Section[] {
  const lines = scanLines(text);
  const headings = headingsOf(lines);
  const section = (firstLine: number, next: Heading | undefined): Omit<Section, "trail"> => {
    const lastLine = next ? next.line - 1 : lines.length;
    const start = firstLine === 1 ? 0 : lines[firstLine - 1]?.start;
    return { firstLine, lastLine, text: text.slice(start, lines[lastLine]?.start) };
  };
  let path: Heading[] = [];
  const sections = headings.map((heading, index): Section => {
    path = [...path.filter(({ level }) => level < heading.level), heading];
    const trail = path.map((ancestor) => ancestor.text);
    return { heading, trail, ...section(heading.line, headings[index + 1]) };
  });
  if (lines.length === 0 || headings[0]?.line === 1) return sections;
  return [{ trail: [], ...section(1, headings[0]) }, ...sections];
}

function headingAt(line: Line, below: Line | undefined): Heading {
  const content = line.text.slice(line.margin);
  const hashes = /^#{1,6}/.exec(content)?.[0].length;
  const level = hashes ?? (below?.text[below.margin] === "=" ? 1 : 2);
  const markdown = (hashes ? withoutClosingHashes(content.slice(hashes)) : content).trim();
  const attributes = TRAILING_ATTRIBUTES.exec(markdown);
  if (!attributes) return { level, text: plainInline(markdown), line: line.number };
  const text = plainInline(withoutClosingHashes(markdown.slice(0, attributes.index)));
  const explicitId = idIn(attributes[0].trim());
  return { level, text, line: line.number, ...(explicitId !== undefined && { explicitId }) };
}

function withoutClosingHashes(text: string): string {
  let end = text.length;
  while (text[end - 1] === "#" && text[end - 2] !== "\\") end -= 1;
  return text.slice(0, end);
}

/** The title that `line` completes, if it ends the front matter or is a first-level heading. */
function titleEndingAt(
  line: Line | undefined,
  below: Line | undefined,
  frontMatter: readonly string[],
): string | undefined {
  if (line?.kind === "front-matter") return declaredTitle(frontMatter.slice(1, -1).join("\n"));
  if (line?.kind !== "heading") return undefined;
  const { level, text } = headingAt(line, below);
  return level === 1 ? text : undefined;
}

function declaredTitle(yaml: string): string | undefined {
  if (!yaml.includes("title")) return undefined;
  try {
    const data: unknown = load(yaml);
    const title = typeof data === "object" && data && "title" in data ? data.title : undefined;
    return typeof title === "string" || typeof title === "number" ? String(title) : undefined;
  } catch {
    // MkDocs too builds a page whose front matter is not YAML, and titles it by its heading.
    return undefined;
  }
}
