import { FILE_ROLES, type Change, type ChangedFile } from "../../change/change.ts";
import { retiredName, type Fact } from "../../change/facts/fact.ts";
import { patchLines, type Side } from "../../change/patch.ts";
import { keyOf, knownLines, quoteSource, type SourceQuote } from "../../change/quote.ts";
import { literally } from "../../text/pattern.ts";
import { anyCaseStyle, patternOf } from "./spelling.ts";
import type { Term } from "./term.ts";

export interface SourceLine {
  readonly file: SourceFile;
  readonly number: number;
  readonly text: string;
}

interface SourceFile {
  readonly changed: ChangedFile;
  readonly side: Side;
  readonly lines: ReadonlyMap<number, string>;
  readonly text: string;
  /** The lines that this side has and the other lacks. */
  readonly own: ReadonlySet<number>;
}

export const COMMENT_LINE = /^\s*(?:\/\/|#|\/?\*|"""|@|\[[A-Z])/;
/** A family of variables, such as `TOOL_INDEX_{name}_TOKEN`. */
const TEMPLATE = /\b([A-Z][A-Z\d_]*_)(?:\$?\{\w*\}|%s)(_[A-Z\d_]+)/;
const IS_PREFIX = /prefix|_["'`]/i;
const ABOUT_FLAGS = /flag|opt(?:ion)?s?\b|option|arg|\blong\b|\bshort\b|alias/i;
/** Libraries that make a flag of each field or parameter. */
const DERIVES_FLAGS =
  /#\[(?:arg|clap|structopt|command)\b|\b(?:typer|fire|tyro|yargs|parseArgs|oclif|kong)\b/;
const NEGATES_FLAGS = /BooleanOptionalAction|\[no-\]|negatable|allowNo|\b(?:typer|yargs)\b/;

/** A change's files and facts, to be searched. Its title and description are no part of it. */
export class Source {
  private readonly files: Readonly<Record<Side, readonly SourceFile[]>>;

  constructor(readonly change: Change) {
    const read = (side: Side): SourceFile[] => change.files.map((file) => sideOfFile(file, side));
    this.files = { before: read("before"), after: read("after") };
  }

  /** The best line that bears a term out. */
  find(term: Term, side: Side): SourceQuote | undefined {
    const pattern = patternOf(term);
    const fact = this.change.facts.find((known) => pattern.test(nameOn(side, known)));
    const declared = fact && this.quote(fact);
    if (declared?.side === side) return declared;
    const lines = [...this.search(pattern, side), ...this.otherSpellings(term, side)];
    return this.quoteBest(lines) ?? declared;
  }

  quoteBest(lines: readonly SourceLine[]): SourceQuote | undefined {
    const [best] = lines.toSorted((a, b) => costOf(a) - costOf(b));
    return best && this.quote({ file: best.file.changed.path, side: best.file.side, line: best.number });
  }

  quote({ file, side, line }: Pick<Fact, "file" | "side" | "line">): SourceQuote | undefined {
    const quote = quoteSource(this.change, { file, side, firstLine: line, lastLine: line });
    return quote && keyOf(quote);
  }

  search(pattern: RegExp, side: Side = "after"): SourceLine[] {
    return this.files[side]
      .filter(({ text }) => pattern.test(text))
      .flatMap((file) =>
        [...file.lines].flatMap(([number, text]) => (pattern.test(text) ? { file, number, text } : [])),
      );
  }

  private otherSpellings({ kind, text }: Term, side: Side): SourceLine[] {
    if (kind === "flag") return this.flagDeclarations(text, side);
    const templates =
      kind === "variable" ? this.search(TEMPLATE, side).filter((line) => fills(text, line)) : [];
    if (templates.length > 0) return templates;
    // A program puts these together from a prefix and the rest.
    const joint = kind === "route" ? /(?<=.)(?=\/)/g : kind === "variable" ? /_/g : undefined;
    return [...(joint ? text.matchAll(joint) : [])].flatMap(({ index, 0: separator }) => {
      const prefix = new RegExp(`["'\`]${literally(text.slice(0, index))}[_/]?["'\`]`);
      const rest = text.slice(index + separator.length);
      const found = this.search(prefix, side).some((line) => kind === "route" || IS_PREFIX.test(line.text));
      return found ? this.search(patternOf({ kind: kind === "route" ? kind : "key", text: rest }), side) : [];
    });
  }

  /** Many libraries declare a flag without its dashes. A mere variable of that name is no flag. */
  private flagDeclarations(flag: string, side: Side): SourceLine[] {
    const name = flag.replace(/^-+/, "");
    const quoted = this.search(new RegExp(`["'\`]${literally(name)}["'\`]`), side).filter(
      ({ file, number, text }) => ABOUT_FLAGS.test(`${file.lines.get(number - 1) ?? ""}\n${text}`),
    );
    const field = String.raw`(?<![^\s(])${name.length === 1 ? `${name}\\w*` : anyCaseStyle(name)}["']?: `;
    const derived = this.search(new RegExp(field, "i"), side).filter(({ file, number }) => {
      const above = [1, 2, 3, 4, 5, 6].map((up) => file.lines.get(number - up) ?? "");
      if (name.length === 1) return /\bshort\b(?! =)/.test(above[0] ?? "");
      return (
        DERIVES_FLAGS.test(file.text) && (!file.changed.path.endsWith(".rs") || /\blong\b/.test(above.join()))
      );
    });
    const positive = name.startsWith("no-") ? `--${name.slice(3)}` : undefined;
    const negated = positive ? this.search(patternOf({ kind: "flag", text: positive }), side) : [];
    return [...quoted, ...derived, ...negated.filter(({ file }) => NEGATES_FLAGS.test(file.text))];
  }
}

/** Real source before tests and changelogs, then a changed line, then code before a comment. */
function costOf({ file, number, text }: SourceLine): number {
  const role = Math.max(FILE_ROLES.indexOf(file.changed.role), FILE_ROLES.indexOf("source"));
  return 4 * role + (file.own.has(number) ? 0 : 2) + Number(COMMENT_LINE.test(text));
}

function fills(variable: string, { text }: SourceLine): boolean {
  const [, prefix = "", suffix = ""] = TEMPLATE.exec(text) ?? [];
  return variable.startsWith(prefix) && variable.endsWith(suffix);
}

function nameOn(side: Side, fact: Fact): string {
  if (side === "before") return retiredName(fact) ?? "";
  return fact.event === "removed" ? "" : fact.name;
}

function sideOfFile(changed: ChangedFile, side: Side): SourceFile {
  const lines = knownLines(changed, side);
  const kind = side === "after" ? "added" : "removed";
  const own = new Set(patchLines(changed.patch).flatMap((line) => (line.kind === kind ? line.number : [])));
  return { changed, side, lines, own, text: [...lines.values()].join("\n") };
}
