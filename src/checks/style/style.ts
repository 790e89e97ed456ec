import type { Rules } from "../../rules/rules.ts";
import { headingsOf } from "../../site/markdown/headings.ts";
import { MASK } from "../../site/markdown/inline.ts";
import { scanLines } from "../../site/markdown/lines.ts";
import { addedLines, type EditedPage } from "../edited.ts";
import { asFinding, type Finding } from "../finding.ts";
import { lowerCaseNamesIn, miscasedWords, namesIn } from "./heading-case.ts";
import { literally } from "../../text/pattern.ts";
import { lineFinder, passagesOf, sentencesOf, type Passage } from "./prose.ts";

interface StyleFault {
  readonly check: string;
  readonly message: string;
  readonly line: number;
  readonly lastLine: number;
  /** What it is known by after an edit. Faults that share any one mark may be the same fault. */
  readonly marks: readonly string[];
}

/** A term is no part of a longer word, nor of a name such as `config.yaml` or `--config`. */
const TERM_START = String.raw`(?<![\p{L}\p{N}]|[\p{L}\p{N}][_./@-]|--|[./@$])`;
const TERM_END = String.raw`(?![\p{L}\p{N}]|[_./@-][\p{L}\p{N}])`;
const WORDLIKE = new RegExp(String.raw`[\p{L}\p{N}${MASK}]`, "u");
const QUOTED_WORDS = 6;

export function pageStyleFindings(
  { path, text }: { readonly path: string; readonly text: string },
  rules: Rules,
): Finding[] {
  return faultsOf(text, rules).map((fault) => asFinding({ ...fault, path }));
}

/** Only what the edit brought: a fault that the replaced lines had too is excused, once. */
export function editStyleFindings(edit: EditedPage, rules: Rules): Finding[] {
  const { path, original, text } = edit;
  if (original === undefined) return [...pageStyleFindings(edit, rules), ...missingSections(edit, rules)];
  const old = touching(faultsOf(original, rules), addedLines({ path, original: text, text: original }));
  const excuses = new Map<string, number>();
  for (const mark of old.flatMap(({ marks }) => marks)) excuses.set(mark, (excuses.get(mark) ?? 0) + 1);
  const untouched = new Set(sentenceMarks(original, rules));
  return touching(faultsOf(text, rules), addedLines(edit))
    .filter(({ marks }) => {
      const excused = marks.some((mark) => (excuses.get(mark) ?? 0) > 0 || untouched.has(mark));
      for (const mark of marks) excuses.set(mark, (excuses.get(mark) ?? 0) - 1);
      return !excused;
    })
    .map((fault) => asFinding({ ...fault, path }));
}

/** A long sentence may grow by a whole line while none of its old lines change. */
function sentenceMarks(text: string, rules: Rules): string[] {
  return passagesOf(scanLines(text))
    .flatMap((passage) => longSentences(passage, rules))
    .flatMap(({ marks }) => marks);
}

function touching(faults: readonly StyleFault[], lines: ReadonlySet<number>): StyleFault[] {
  return faults.filter(({ line, lastLine }) => {
    for (let number = line; number <= lastLine; number++) if (lines.has(number)) return true;
    return false;
  });
}

function faultsOf(text: string, rules: Rules): StyleFault[] {
  const passages = passagesOf(scanLines(text)).filter(({ kind }) => kind !== "directive");
  return [
    ...rules.bannedTerms.flatMap((term) => usesOf(term, undefined, passages)),
    ...[...rules.preferredTerms].flatMap(([term, preferred]) => usesOf(term, preferred, passages)),
    ...passages.flatMap((passage) => longSentences(passage, rules)),
    ...miscasedHeadings(passages, rules),
  ].sort((a, b) => a.line - b.line);
}

function usesOf(term: string, preferred: string | undefined, passages: readonly Passage[]): StyleFault[] {
  if (term.trim() === "") return [];
  const check = preferred === undefined ? "banned-term" : "preferred-term";
  const message =
    preferred === undefined
      ? `The rules ban "${term}". Leave it out, or say it another way.`
      : `The rules prefer "${preferred}" to "${term}". Write "${preferred}".`;
  const pattern = termPattern(term);
  return passages.flatMap((passage) => {
    const uses = [...withoutPreferred(passage.prose, term, preferred).matchAll(pattern)];
    if (uses.length === 0) return [];
    const lineAt = lineFinder(passage);
    return uses.map(({ index, 0: use }) => ({
      check,
      message,
      line: lineAt(index),
      lastLine: lineAt(index + use.length),
      marks: [message],
    }));
  });
}

/** The preferred term may hold the other (`Acme Cloud` for `Acme`), or differ only in case (`GitHub`). */
function withoutPreferred(prose: string, term: string, preferred = ""): string {
  if (!preferred.toLowerCase().includes(term.toLowerCase())) return prose;
  const pattern = termPattern(preferred, preferred.length === term.length ? "gu" : "giu");
  return prose.replace(pattern, (found) => MASK.repeat(found.length));
}

function termPattern(term: string, flags = "giu"): RegExp {
  const words = literally(term.trim()).replace(/\s+/g, "\\s+").replace(/['’]/g, "['’]");
  return new RegExp(TERM_START + words + TERM_END, flags);
}

function longSentences(passage: Passage, { sentenceMaxWords: most }: Rules): StyleFault[] {
  if (most === undefined || passage.kind === "heading") return [];
  const lineAt = lineFinder(passage);
  return sentencesOf(passage).flatMap(({ start, end }) => {
    const prose = passage.prose.slice(start, end).trimEnd();
    const count = prose.split(/\s+/).filter((word) => WORDLIKE.test(word)).length;
    if (count <= most) return [];
    const words = passage.text.slice(start, end).trim().split(/\s+/);
    const opening = words.slice(0, QUOTED_WORDS).join(" ");
    return {
      check: "sentence-length",
      message: `The sentence that starts "${opening}" has ${count} words, and the rules allow ${most}. Split it.`,
      line: lineAt(start),
      lastLine: lineAt(start + prose.length),
      marks: [`starts ${opening}`, `ends ${words.slice(-QUOTED_WORDS).join(" ")}`],
    };
  });
}

function miscasedHeadings(passages: readonly Passage[], { headingStyle: style }: Rules): StyleFault[] {
  if (style === undefined) return [];
  const names = new Set([...namesIn(passages), ...lowerCaseNamesIn(passages)]);
  return passages.flatMap(({ kind, prose, firstLine: line }) => {
    const words = kind === "heading" ? miscasedWords(prose, style, names) : [];
    if (words.length === 0) return [];
    const repairs = words.map((word) => `"${word}" as "${withOtherCase(word)}"`).join(", ");
    const message = `The rules ask for headings in ${style.replace("_", " ")}. Write ${repairs}.`;
    return { check: "heading-style", message, line, lastLine: line, marks: [message] };
  });
}

function withOtherCase(word: string): string {
  const lower = word.toLowerCase();
  return word === lower ? word.charAt(0).toUpperCase() + word.slice(1) : lower;
}

function missingSections({ path, text }: EditedPage, { requiredSections }: Rules): Finding[] {
  const fold = (heading: string): string => heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const present = new Set(headingsOf(scanLines(text)).map((heading) => fold(heading.text)));
  return requiredSections
    .filter((section) => !present.has(fold(section)))
    .map((section) => ({
      check: "required-section",
      path,
      message: `The rules require a section "${section}" on every new page. Add it, under that heading.`,
    }));
}
