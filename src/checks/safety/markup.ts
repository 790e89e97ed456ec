import { linksOf } from "../../site/markdown/links.ts";
import { lineCounter, type Fault } from "../fault.ts";
import type { Passage } from "./passages.ts";

const ELEMENT = /<(script|style|iframe|frame|object|embed|applet|form|meta|base|link)(?=[\s/>]|$)/gi;
const TAG_START = /<[a-z]/gi;
const TAG = /<(?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*>?/y;
const ATTRIBUTE_LIST = /\{[^\n]*/g;
const HANDLER = /[\s/"'{:]on(?!line\b|boarding\b)[a-z]{3,}\s*=/i;
const ADDRESS =
  /(?:href|src|srcset|action|data|poster|background|to|from|values)\s*=\s*(?=("[^"]*|'[^']*|[^\s>=]*))/gi;
const SCHEME = /^(?:javascript|vbscript|data):/i;
const ENTITY = /&#(?:x([\da-f]+)|(\d+));?/gi;

const SHOW_AS_CODE = "Remove it, or put it in backticks or a code fence if it is an example.";
const UNSAFE_ADDRESS = {
  check: "safety-address",
  message:
    "A `javascript:`, `vbscript:` or `data:` address can run code. Link to a page, a file or an `https:` address.",
};

/** What would run in a reader's browser, or load something that does. */
export function markupFaults(passage: Passage): Fault[] {
  return [
    ...elementFaults(passage),
    ...attributeFaults(passage, tagsOf(passage)),
    ...attributeFaults(passage, attributeListsOf(passage)),
  ];
}

export function linkFaults(text: string): Fault[] {
  return linksOf(text).flatMap(({ target, line }) =>
    runsCode(target) ? { ...UNSAFE_ADDRESS, line, identity: target } : [],
  );
}

function elementFaults({ firstLine, text, live }: Passage): Fault[] {
  const lineAt = lineCounter(text);
  let end = 0;
  return [...live.matchAll(ELEMENT)].flatMap(({ index, 1: written = "" }) => {
    if (index < end) return [];
    const name = written.toLowerCase();
    const identity = elementIn(text.slice(index), name);
    end = index + identity.length;
    const message = `An edit may not add or change a \`<${name}>\` element. ${SHOW_AS_CODE}`;
    return { check: "safety-html", line: firstLine + lineAt(index) - 1, identity, message };
  });
}

/** The content of a script or a style sheet is as much a part of it as its attributes. */
function elementIn(text: string, name: string): string {
  if (name !== "script" && name !== "style") return tagAt(text, 0);
  const end = text.search(new RegExp(`</${name}[\\s/>]`, "i"));
  return end === -1 ? text : text.slice(0, end);
}

type Markup = { readonly index: number; readonly text: string };

/** A tag is read from the unmasked text: backticks within it do not keep a quote from ending a value. */
function tagsOf({ text, live }: Passage): Markup[] {
  const tags: Markup[] = [];
  let end = 0;
  for (const { index } of live.matchAll(TAG_START)) {
    if (index < end) continue;
    const tag = tagAt(text, index);
    tags.push({ index, text: tag });
    end = index + tag.length;
  }
  return tags;
}

function tagAt(text: string, index: number): string {
  TAG.lastIndex = index;
  return TAG.exec(text)?.[0] ?? "";
}

/** A quoted value may hold a brace, so a list is taken to reach its line's last. */
function attributeListsOf({ live }: Passage): Markup[] {
  return [...live.matchAll(ATTRIBUTE_LIST)].map(({ index, 0: rest }) => ({
    index,
    text: rest.slice(0, rest.lastIndexOf("}") + 1),
  }));
}

function attributeFaults({ firstLine, text: whole }: Passage, markup: readonly Markup[]): Fault[] {
  const lineAt = lineCounter(whole);
  return markup.flatMap(({ index, text }) => {
    const place = { line: firstLine + lineAt(index) - 1, identity: text };
    if (HANDLER.test(text)) {
      return {
        ...place,
        check: "safety-handler",
        message: `An event handler such as \`onclick\` runs code. ${SHOW_AS_CODE}`,
      };
    }
    const unsafe = [...text.matchAll(ADDRESS)].some(([, address = ""]) => runsCode(address));
    return unsafe ? { ...place, ...UNSAFE_ADDRESS } : [];
  });
}

/** Browsers decode entities and skip control characters; Markdown drops backticks and escapes. */
function runsCode(address: string): boolean {
  const decoded = address
    .replace(/&amp;/gi, "&")
    .replace(ENTITY, (_, hex?: string, decimal?: string) =>
      String.fromCharCode(hex ? parseInt(hex, 16) : Number(decimal)),
    )
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/&colon;/gi, ":")
    .replace(/&(?:tab|newline);|[\s\p{C}\\`"'<]/giu, "");
  return SCHEME.test(decoded);
}
