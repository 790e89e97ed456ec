import type { Fact } from "../../change/facts/fact.ts";
import type { SourceQuote } from "../../change/quote.ts";
import { literally } from "../../text/pattern.ts";
import { COMMENT_LINE, type Source, type SourceLine } from "./source.ts";
import { anyCaseStyle, patternOf } from "./spelling.ts";
import type { StatedDefault } from "./stated-defaults.ts";
import { matchesOf } from "./term.ts";

export type DefaultVerdict =
  | { readonly kind: "borne-out"; readonly subject?: string; readonly source?: SourceQuote }
  | { readonly kind: "contradicted"; readonly fact: Fact }
  | { readonly kind: "unsupported" };

const DECLARATION_LINES = 12;
const CONSTANT = /\b(?:[A-Z][A-Z\d]*_[A-Z\d_]+|\w*[dD]efault\w+|[A-Z]{4,})\b/g;
const UNIT_SCALES = [1, 60, 1000, 1024, 3600, 60_000, 86_400, 1024 ** 2, 1 / 60, 1 / 1000];
const EMPTY = /^(?:none|null|nil|undefined|""|''|\[\]|\{\})$/i;

export function judgeDefault(stated: StatedDefault, source: Source, isPast: boolean): DefaultVerdict {
  const { value, subjects } = stated;
  const changed = source.change.facts.filter(({ event }) => event === "default-changed");
  for (const subject of subjects) {
    const facts = changed.filter(({ name }) => namePattern(subject).test(name));
    const fact = facts.find(({ before, after }) => holds(after, value) || (isPast && holds(before, value)));
    if (fact) return { kind: "borne-out", subject, source: source.quote(fact) };
    const stale = facts.find(({ before }) => holds(before, value));
    if (stale) return { kind: "contradicted", fact: stale };

    const declarations = source.search(namePattern(subject)).filter(isProductLine).map(declarationAt);
    const lines = withConstants(declarations.flat(), source).filter(({ text }) => holds(text, value));
    if (lines.length > 0) return { kind: "borne-out", subject, source: source.quoteBest(lines) };
    if (facts[0]) return { kind: "contradicted", fact: facts[0] };
    if (isImplied(value, declarations)) return { kind: "borne-out" };
    // A flag that the source declares does not borrow the default of one named earlier.
    if (subject.startsWith("--") && declarations.length > 0) break;
  }
  if (subjects.length > 0) return { kind: "unsupported" };
  // With no name to go by, the value must at least be a default, or be new.
  const lines = source
    .search(/\w/)
    .filter((line) => isProductLine(line) && (line.file.own.has(line.number) || /default/i.test(line.text)))
    .filter(({ text }) => holds(text, value));
  return lines.length > 0 ? { kind: "borne-out", source: source.quoteBest(lines) } : { kind: "unsupported" };
}

/** Whether a text has a value. One with a unit may be written in another: `30s` as `30_000`. */
export function holds(text: string | undefined, value: string): boolean {
  if (text === undefined) return false;
  const quantity = /^(-?\d[\d,_]*(?:\.\d+)?) ?([a-zµ]*)$/i.exec(value);
  if (quantity) {
    const numberOf = (digits = ""): number => Math.abs(Number(digits.replace(/[,_]/g, "")));
    const wanted = (quantity[2] ? UNIT_SCALES : [1]).map((scale) => scale * numberOf(quantity[1]));
    const written = matchesOf(text, /(?<![\w.])\d[\d_]*(?:\.\d+)?/g).map(numberOf);
    return [
      ...written,
      written.reduce((product, factor) => product * factor, text.includes("*") ? 1 : NaN),
    ].some((number) => wanted.includes(number));
  }
  if (/^[\w-]+$/.test(value)) return patternOf({ kind: "key", text: value }).test(text);
  const squeeze = (code: string): string => code.replace(/[\s"'`]/g, "").toLowerCase();
  return squeeze(text).includes(squeeze(value));
}

/** Also finds the constant that holds a name's default, such as `DEFAULT_TIMEOUT_MS`. */
function namePattern(subject: string): RegExp {
  const name = anyCaseStyle(subject);
  return new RegExp(String.raw`(?<!\w|\w-)${name}(?!\w|-\w)|default_?${name}|${name}_?default`, "i");
}

/** A test sets values that are not the default. */
function isProductLine({ file }: SourceLine): boolean {
  return file.changed.role !== "test" && file.changed.role !== "lock";
}

/** A line with the comments above it and its continuation below, but not its neighbour's declaration. */
function declarationAt(line: SourceLine): SourceLine[] {
  const at = (offset: number): SourceLine => {
    const number = line.number + offset;
    return { ...line, number, text: line.file.lines.get(number) ?? "" };
  };
  const indent = line.text.search(/\S/);
  const isArgument = /^\s*(?:\w+\s*[:=]\s*)?["'][^"']*["'],\s*$/.test(line.text);
  const continues = (text: string): boolean =>
    text.search(/\S/) > indent - Number(isArgument) || /^\s*(?:\.|"""|\{$|\)\]$)/.test(text);
  const precedes = (text: string): boolean => COMMENT_LINE.test(text) || /^\s*(?:\)\]$|default)/.test(text);
  const lines = [line];
  for (let up = 1; up <= DECLARATION_LINES && precedes(at(-up).text); up++) lines.push(at(-up));
  for (let down = 1; down <= DECLARATION_LINES; down++) {
    const followsComment = COMMENT_LINE.test(line.text) && COMMENT_LINE.test(at(down - 1).text);
    if (!followsComment && !continues(at(down).text)) break;
    lines.push(at(down));
  }
  return lines;
}

function withConstants(lines: readonly SourceLine[], source: Source): SourceLine[] {
  const names = [...new Set(lines.flatMap(({ text }) => matchesOf(text, CONSTANT)))];
  if (names.length === 0) return [...lines];
  const definition = new RegExp(
    String.raw`\b(?:${names.map(literally).join("|")})\b(?:[^=,()]{0,40}=(?!=)|\(\) )`,
  );
  return [...lines, ...source.search(definition).flatMap(declarationAt)];
}

/** A switch is off, and an optional value empty, without any line that says so. */
function isImplied(value: string, declarations: readonly (readonly SourceLine[])[]): boolean {
  const text = declarations
    .flat()
    .map((line) => line.text)
    .join("\n");
  if (EMPTY.test(value)) return /Option|\?|\*\w|\bstring\b|\b(?:None|null|nil|undefined)\b/.test(text);
  const isSwitch = /bool|store_true|is_flag|["']--[\w-]+["']/i.test(text);
  return (
    /^false$/i.test(value) && isSwitch && !/default\w*\W+(?:to\W+)?true|[^=!]= ?true|, true\b/i.test(text)
  );
}
