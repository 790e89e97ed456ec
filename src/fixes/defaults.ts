import type { Fact } from "../change/facts/fact.ts";
import { codeSpansOf } from "../site/markdown/inline.ts";
import { callAround, listIn, showsSignature } from "./code.ts";
import { cellsOf, type Mention } from "./mentions.ts";
import type { Passage } from "./passages.ts";
import { looksBack } from "./past.ts";
import type { Claim, Judgement } from "./judgement.ts";

/** Text that begins with a stated default, and its offset in the page. */
type Statement = {
  readonly start: number;
  readonly text: string;
  readonly passage: Passage;
  readonly editable: boolean;
};

const STATES = /\bdefault(?:s to|s? (?:value )?is| value|s?)\b[*_]*\s*[:=]?[*_]*\s*/i;
const VALUE_ENDS = /^(?:$|[`"'\s,;)\]]|\.(?!\d))/;

/** The old default where it is stated beside the mention. An example that passes the value states nothing. */
export function defaultClaims(
  mention: Mention,
  judgement: Judgement,
  fact: Fact,
  passages: readonly Passage[],
): Claim[] {
  const [before, after] = [unquoted(fact.before), unquoted(fact.after)];
  const statement =
    inSignature(mention) ?? inColumn(mention) ?? inSentence(mention) ?? inSection(mention, passages);
  if (!statement || before === "" || before === after) return [];
  const lead = /^`*["']?/.exec(statement.text)?.[0] ?? "";
  const shown = statement.text.slice(lead.length, lead.length + before.length);
  const isOld =
    shown === before || (/^(?:true|false)$/i.test(before) && shown.toLowerCase() === before.toLowerCase());
  const rest = statement.text.slice(lead.length + before.length);
  if (!isOld || !VALUE_ENDS.test(rest) || (lead !== "" && !/^[`"']/.test(rest))) return [];

  const start = statement.start + lead.length;
  const line = statement.passage.lines.findLast((candidate) => candidate.start <= start) ?? mention.line;
  // A constant's name or an expression is how the source spells the value, not how a reader would.
  const isLiteral =
    /^(?:-?[\d.]+\w{0,2}|true|false|none|null|nil|(["']).+\1)$/i.test(fact.after ?? "") ||
    (fact.after === after && /^[a-z][a-z-]*$/.test(after));
  const keepsQuotes = (fact.before === before) === (fact.after === after);
  const text = shown === before ? after : shown === shown.toLowerCase() ? after.toLowerCase() : after;
  const isSafe = (statement.editable || lead.startsWith("`")) && isLiteral && keepsQuotes;
  return [
    {
      line: line.number,
      judgement,
      splice: isSafe ? { start, end: start + before.length, text } : undefined,
    },
  ];
}

function inSignature(mention: Mention): Statement | undefined {
  const callee = callAround(mention)?.callee;
  if (!callee || !showsSignature(callee)) return undefined;
  const item = listIn(`(${mention.after}`)?.items[0] ?? "";
  const lead = /^\??(?::[^=]*)?= */.exec(item)?.[0];
  if (lead === undefined) return undefined;
  const start = mention.start + mention.name.length + mention.after.indexOf(item) + lead.length;
  const text = item.slice(lead.length);
  return /^[^"']*\s/.test(text) ? undefined : { start, text, passage: mention.passage, editable: true };
}

function inColumn({ passage, start }: Mention): Statement | undefined {
  const { header, text } = passage;
  const column = cellsOf(header).findIndex((cell) => /^\W*default/i.test(header.slice(cell.start, cell.end)));
  const cells = cellsOf(text);
  const cell = cells[column];
  // A row is about its first name; a later one is only part of the description.
  const own = cells.find((candidate) => passage.start + candidate.end > start);
  const isSubject = own && (own === cells[0] || !/[a-z] [a-z]/.test(text.slice(own.start, own.end)));
  if (!cell || !isSubject) return undefined;
  return {
    start: passage.start + cell.start,
    text: text.slice(cell.start, cell.end),
    passage,
    editable: true,
  };
}

function inSentence({ passage, start, name, place, after, line }: Mention): Statement | undefined {
  const from = start - passage.start + name.length + (place === "span" ? after.length + 1 : 0);
  const to = place === "fence" ? line.start - passage.start + line.text.length : undefined;
  return statedIn(passage, from, to);
}

/** Under a heading that is the name, a paragraph may state the default without repeating the name. */
function inSection({ passage, place, name }: Mention, passages: readonly Passage[]): Statement | undefined {
  const heading = passage.trail.at(-1);
  if (passage.kind !== "heading" || (place === "prose" && heading?.text !== name)) return undefined;
  return passages
    .filter(({ kind, trail, text }) => kind === "prose" && trail.at(-1) === heading && !looksBack(text))
    .map((paragraph) => statedIn(paragraph, 0))
    .find((statement) => statement !== undefined);
}

function statedIn(passage: Passage, from: number, to?: number): Statement | undefined {
  const text = passage.text.slice(from, to);
  const match = STATES.exec(text);
  if (!match || looksBack(text)) return undefined;
  // After another name, the default may be that one's. A type or a value is no such name.
  const between = codeSpansOf(text.slice(0, match.index));
  const isName = (span: string): boolean =>
    !/^(?:-?\d|["']|(?:int|float|str|bool|number|string|true|false|none))/i.test(span);
  if (between.some((span) => isName(span.text))) return undefined;
  const at = match.index + match[0].length;
  return {
    start: passage.start + from + at,
    text: text.slice(at),
    passage,
    editable: passage.kind === "code" || passage.kind === "table",
  };
}

function unquoted(value = ""): string {
  return value.replace(/^(["'`])(.*)\1$/, "$2");
}
