import { codeSpansOf } from "../../site/markdown/inline.ts";
import { fencesOf, type Line } from "../../site/markdown/lines.ts";
import { lineFinder, sentencesOf, type Passage } from "../style/prose.ts";
import {
  commandTerms,
  declaredIn,
  exampleTerms,
  keysIn,
  keyTerms,
  programTerms,
  type IsProduct,
} from "./code-terms.ts";
import { STANDARD_MODULES, STANDARD_NAMES } from "./standard.ts";
import {
  addressesIn,
  flagsIn,
  isFileName,
  isInvented,
  matchesOf,
  termsOf,
  variablesIn,
  withoutPlaceholders,
  type Term,
} from "./term.ts";

export interface Mention extends Term {
  readonly line: number;
  /** The sentence, table row or line of code that holds it. */
  readonly context: string;
}

const VERSION =
  /(?<![\w.])(?:v(?=\d+\.\d)|(?=\d+\.\d+\.\d)|(?:version|release|since|(?:added|new|removed|deprecated|introduced) in) v?)(\d+(?:\.\d+){1,2})(?!\.?\w)/gi;
/** snake_case, camelCase, or a call. Names such as `macOS` and `iPhone` are none of them. */
const CODE_SHAPED =
  /(?<![\w./@-])(?:[a-z][a-z\d]*(?:_[a-z\d]+)+|[a-z]{2,}(?:[A-Z][a-z\d]+)+|[a-z]\w+(?=\(\)))(?![\w/-]|\.\w)/g;
const FOLDER = /^\/(?:etc|usr|var|tmp|opt|home|root|bin|dev|mnt|proc|srv|path|app|Users|Library)\b/;
const OFFERS_A_VALUE = /(?:e\.g\.|for example|for instance|named|say),? $/i;

/** What the added lines say exists, but for what their examples make up. */
export function mentionsOf(
  lines: readonly Line[],
  passages: readonly Passage[],
  added: ReadonlySet<number>,
  isProduct: IsProduct,
): Mention[] {
  const fences = fencesOf(lines);
  const inExamples = fences.flatMap(({ language, body, firstLine }) => {
    const texts = body.split("\n");
    if (!texts.some((_, index) => added.has(firstLine + 1 + index))) return [];
    return exampleTerms(language, body, isProduct).flatMap((terms, index) =>
      terms.map((term) => ({ ...term, line: firstLine + 1 + index, context: texts[index] ?? "" })),
    );
  });
  const inIndentedCode = lines
    .filter(
      ({ number, kind, margin, text }) =>
        added.has(number) && kind === "code" && margin === 0 && text.startsWith("    "),
    )
    .filter(
      ({ number }) => !fences.some(({ firstLine, lastLine }) => firstLine < number && number <= lastLine),
    )
    .flatMap(({ number: line, text }) =>
      commandTerms(text, isProduct, false).map((term) => ({ ...term, line, context: text })),
    );
  const own = new Set(fences.flatMap(({ body }) => declaredIn(body)));
  const values = new Set(
    fences.flatMap(({ body }) => matchesOf(body, /\bname["']? ?[:=] ?["']?([a-z][\w-]*)/g)),
  );
  const inProse = passages.flatMap((passage) => passageMentions(passage, isProduct));
  return [...inProse.filter(({ text }) => !values.has(text)), ...inExamples, ...inIndentedCode]
    .filter(({ line, text }) => added.has(line) && !own.has(text) && !STANDARD_NAMES.has(text))
    .filter(({ kind, text }) => kind === "flag" || (text.length > 1 && !isInvented(text)))
    .sort((a, b) => a.line - b.line);
}

/** The terms of one code span. */
export function spanTerms(span: string, isProduct: IsProduct = () => false): Term[] {
  const code = withoutPlaceholders(span.replace(/^#!\w+ /, "").replace(/\s+/g, " "));
  if (/^(?:https?:|[A-Z]+ \/)/.test(code)) return addressesIn(span);
  if (/^\/[\w{:<]\S*$/.test(span)) {
    return FOLDER.test(span) || isFileName(span) ? [] : termsOf("route", span.split("?").slice(0, 1));
  }
  if (/^v?\d[\d.]*$/.test(code)) return termsOf("version", matchesOf(code, VERSION));
  if (code.startsWith("-")) return commandTerms(code, isProduct, true);
  if (STANDARD_MODULES.has(code.split(/[.:]/)[0] ?? "")) return variablesIn(code.replace("env.", " "));
  if (/^[@.]?[\w.:]+\(/.test(code)) return programTerms(code);
  if (/^["']?[\w./-]+["']?(?: ?=(?!=)|: )|^\[[\w.-]+\]$/.test(code))
    return [...keysIn(code), ...flagsIn(code)];
  if (code.includes(" ")) return commandTerms(span, isProduct, /^[$a-z]/.test(code));
  if (/^\w+(?:[.-]\w+)*\.[a-z]+\/[\w-]+$|^@?[a-z_](?:[\w.-]|::)*$/i.test(code) && !isFileName(code)) {
    return keyTerms(code.replace("@", ""));
  }
  return variablesIn(code);
}

function passageMentions(passage: Passage, isProduct: IsProduct): Mention[] {
  const lineAt = lineFinder(passage);
  const sentences =
    passage.kind === "table" ? [{ start: 0, end: passage.text.length }] : sentencesOf(passage);
  return sentences.flatMap(({ start, end }) => {
    const context = passage.text.slice(start, end);
    const at =
      (offset: number) =>
      (term: Term): Mention => ({ ...term, line: lineAt(start + offset), context });
    const inSpans = codeSpansOf(context).flatMap((span) => {
      const isValue = OFFERS_A_VALUE.test(context.slice(Math.max(span.start - 16, 0), span.start));
      const terms = isValue && /^[a-z][a-z\d-]*$/.test(span.text) ? [] : spanTerms(span.text, isProduct);
      return terms.map(at(span.start));
    });
    const inWords = [...context.matchAll(/.+/g)].flatMap(({ index, 0: text }) => {
      const prose = passage.prose.slice(start + index, start + index + text.length);
      return [
        ...flagsIn(prose),
        ...variablesIn(prose),
        ...termsOf("key", matchesOf(prose, CODE_SHAPED)),
        ...termsOf("version", matchesOf(prose, VERSION)),
        ...addressesIn(text),
      ].map(at(index));
    });
    return [...inSpans, ...inWords];
  });
}
