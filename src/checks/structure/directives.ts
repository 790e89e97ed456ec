import { ATTRIBUTE_LIST, idIn } from "../../site/markdown/attributes.ts";
import { SNIPPET, type Line } from "../../site/markdown/lines.ts";
import type { Site } from "../../site/site.ts";
import { redactSecrets } from "../../text/secrets.ts";
import { isCallout } from "./callouts.ts";
import { surplus, type Fault } from "../fault.ts";
import { contentOf, withoutCode, type ScannedPage } from "../scanned-page.ts";
import { runsTemplates, templateTags } from "./templates.ts";

/** Text that the build acts on, and that a reader never sees as written. */
interface Directive {
  readonly name: string;
  readonly text: string;
  readonly line: number;
}

const check = "structure-directive";
const INCLUDE = /\{![^{}]+!\}|\{%-?\s*include[^{}]*%\}/g;
const HOOK_TAG = /(?<!\$)\{\{ *\w+ *\}\}|\{%[^{}]*%\}/g;
const QUOTED_LENGTH = 80;

/** A new or changed one could publish any file that the build can read. */
export function addedInclusions(site: Site, before: ScannedPage, after: ScannedPage): Fault[] {
  const faults = (page: ScannedPage): Fault[] =>
    inclusionsOf(site, page).map(({ name, text, line }) => ({
      check,
      line,
      identity: text,
      message: `This ${name} is new or changed, and could pull any file into the site. Leave those that exist as they are, and write new text on the page itself.`,
    }));
  return surplus(faults(before), faults(after));
}

export function removedDirectives(site: Site, before: ScannedPage, after: ScannedPage): Fault[] {
  const faults = (page: ScannedPage): Fault[] =>
    [...inclusionsOf(site, page), ...tagsOf(site, page), ...idsOf(page)].map(({ name, text }) => ({
      check,
      identity: text,
      message: `The ${name} \`${quoted(text)}\` was removed or changed. Restore it, or give the reason for deleting it.`,
    }));
  return surplus(faults(after), faults(before));
}

function inclusionsOf(site: Site, { lines }: ScannedPage): Directive[] {
  const includes = [...site.extensions, ...site.plugins].some((name) => name.includes("include"));
  return [
    ...snippetsOf(lines, site.extensions.includes("pymdownx.snippets")),
    ...blocksOf(lines),
    ...(includes ? lines.flatMap((line) => matchesOn(line, line.text, INCLUDE, "include")) : []),
  ];
}

/** Between two bare marks, each line names a file. */
function snippetsOf(lines: readonly Line[], activeInCode: boolean): Directive[] {
  let inBlock = false;
  return lines.flatMap(({ kind, text, number }) => {
    const marked = SNIPPET.test(text) && (activeInCode || kind !== "code");
    const bare = marked && text.replace(SNIPPET, "").trim() === "";
    if (bare) inBlock = !inBlock;
    return marked || (inBlock && text.trim() !== "")
      ? { name: "snippet", text: text.trim(), line: number }
      : [];
  });
}

function blocksOf(lines: readonly Line[]): Directive[] {
  const blocks: { name: string; text: string; line: number }[] = [];
  let open: { text: string } | undefined;
  for (const line of lines) {
    const content = contentOf(line).trimEnd();
    if (line.kind === "blank") continue;
    if (line.kind !== "code" && /^(?:#+ ?)?::: ?\S/.test(content)) {
      const block = { name: "`:::` block", text: content, line: line.number };
      blocks.push(block);
      open = block;
    } else if (open && line.kind === "directive" && !isCallout(line) && /^\s/.test(content)) {
      open.text += `\n${content}`;
    } else {
      open = undefined;
    }
  }
  return blocks;
}

/** Without Jinja, a tag in code is part of an example, and one outside it is for a hook to fill. */
function tagsOf(site: Site, { text, lines }: ScannedPage): Directive[] {
  const name = "template tag";
  if (runsTemplates(site)) return templateTags(text).map((tag) => ({ ...tag, name }));
  return outsideCode(lines).flatMap((line) => matchesOn(line, withoutCode(line.text), HOOK_TAG, name));
}

function idsOf({ lines }: ScannedPage): Directive[] {
  return outsideCode(lines)
    .flatMap((line) => matchesOn(line, withoutCode(line.text), ATTRIBUTE_LIST, "explicit id"))
    .flatMap((list) => {
      const id = idIn(list.text);
      return id === undefined ? [] : { ...list, text: `{#${id}}` };
    });
}

function outsideCode(lines: readonly Line[]): Line[] {
  return lines.filter(({ kind }) => kind !== "code" && kind !== "fence-open");
}

function matchesOn({ number }: Line, text: string, pattern: RegExp, name: string): Directive[] {
  return (text.match(pattern) ?? []).map((match) => ({ name, text: match, line: number }));
}

function quoted(text: string): string {
  return (redactSecrets(text).split("\n", 1)[0] ?? "").slice(0, QUOTED_LENGTH).replaceAll("`", "'");
}
