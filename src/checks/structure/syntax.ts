import type { Line } from "../../site/markdown/lines.ts";
import type { Site } from "../../site/site.ts";
import { isCallout } from "./callouts.ts";
import type { Fault } from "../fault.ts";
import { contentOf, isNested, withoutCode, type ScannedPage } from "../scanned-page.ts";

interface Syntax {
  readonly name: string;
  /** Any of these extensions or plugins gives it its meaning. */
  readonly needs: readonly string[];
  readonly instead: string;
  readonly isOn: (line: Line) => boolean;
}

const PLAIN = "Use an ordinary paragraph.";

const SYNTAXES: readonly Syntax[] = [
  { name: "A `!!!` admonition", needs: ["admonition"], instead: PLAIN, isOn: callout("!!!") },
  { name: "A `???` block", needs: ["pymdownx.details"], instead: PLAIN, isOn: callout("???") },
  { name: "A tab", needs: ["pymdownx.tabbed"], instead: "Use headings.", isOn: callout("===") },
  {
    name: "A GitHub alert such as `> [!NOTE]`",
    needs: ["github-callouts", "gfm_admonition", "callouts", "gh-admonitions", "pymdownx.quotes"],
    instead: "Write the note as the site's other pages do.",
    isOn: prose(/^[ \t]*>[ >]*\[![a-z]+\]/i),
  },
  {
    name: "A footnote",
    needs: ["footnotes"],
    instead: "Say it in the text.",
    isOn: prose(/^ {0,3}\[\^[^\]]+\]:/),
  },
  {
    name: "A task list",
    needs: ["pymdownx.tasklist"],
    instead: "Use an ordinary list.",
    isOn: prose(/^\s*[*+-] \[[ xX]\] /),
  },
  {
    name: "An attribute list such as `{#id}`",
    needs: ["attr_list"],
    instead: "Leave it out.",
    isOn: prose(/(?:^#[^{]* |\))\{:? ?[#.][a-z][^{}]*\}/i),
  },
];

/** Syntax that would show as typed. Where a page already uses it, a hook may be what reads it. */
export function unsupportedSyntax(site: Site, before: ScannedPage, after: ScannedPage): Fault[] {
  const enabled = new Set([...site.extensions, ...site.plugins]);
  const fault = (line: number, { name, needs, instead }: Omit<Syntax, "isOn">): Fault => ({
    check: "structure-syntax",
    line,
    message: `${name} needs \`${needs[0] ?? ""}\`, which this site does not enable. ${instead}`,
  });
  const faults = SYNTAXES.filter(({ needs }) => !needs.some((name) => enabled.has(name)))
    .filter(({ isOn }) => !before.lines.some(isOn))
    .flatMap((syntax) => after.lines.filter(syntax.isOn).map(({ number }) => fault(number, syntax)));
  if (enabled.has("pymdownx.superfences") || nestedFences(before).length > 0) return faults;
  const nested = {
    name: "An indented code fence",
    needs: ["pymdownx.superfences"],
    instead: "Start it at the margin.",
  };
  return [...faults, ...nestedFences(after).map((line) => fault(line, nested))];
}

function nestedFences(page: ScannedPage): number[] {
  return page.fences.flatMap((fence) => (isNested(page, fence) ? fence.firstLine : []));
}

function callout(marks: string): Syntax["isOn"] {
  return (line) => isCallout(line) && contentOf(line).startsWith(marks);
}

function prose(pattern: RegExp): Syntax["isOn"] {
  return ({ kind, text }) => (kind === "prose" || kind === "heading") && pattern.test(withoutCode(text));
}
