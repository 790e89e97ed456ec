import type { Change } from "../../change/change.ts";
import { retiredName } from "../../change/facts/fact.ts";
import type { SourceQuote } from "../../change/quote.ts";
import { looksBack } from "../../fixes/past.ts";
import { groupBy } from "../../group.ts";
import { scanLines } from "../../site/markdown/lines.ts";
import type { Site } from "../../site/site.ts";
import { nearest } from "../../text/nearest.ts";
import { addedLines, type EditedPage } from "../edited.ts";
import type { Finding } from "../finding.ts";
import { passagesOf } from "../style/prose.ts";
import { holds, judgeDefault } from "./defaults.ts";
import { mentionsOf, type Mention } from "./mentions.ts";
import { Source } from "./source.ts";
import { patternOf } from "./spelling.ts";
import { statedDefaults, type StatedDefault } from "./stated-defaults.ts";
import type { Term } from "./term.ts";

/** A term that an edit introduces, and the line of source that bears it out. */
export interface Ground {
  readonly term: string;
  readonly source: SourceQuote;
}

type Outcome =
  | { readonly kind: "grounded"; readonly ground: Ground }
  | { readonly kind: "known" }
  | { readonly kind: "ungrounded"; readonly line: number; readonly message: string };

interface Evidence {
  readonly source: Source;
  /** The page before the edit. */
  readonly original: string;
  /** Every page before the edit, this one first. */
  readonly docs: readonly string[];
}

const NOUNS: Readonly<Record<Term["kind"], string>> = {
  flag: "flag",
  name: "name",
  key: "name",
  variable: "variable",
  version: "version",
  address: "address",
  route: "route",
};
const KNOWN: Outcome = { kind: "known" };
const TELLS_OF_REMOVAL =
  /\b(?:remov(?:ed|al)|dropped|replac(?:es|ed|ing)|instead of|in place of|gone|was|old)\b/i;

/** Holds what an edit introduces against the source and the docs. What the PR says of itself counts for nothing. */
export function ground(
  site: Site,
  change: Change,
  edit: EditedPage,
): { findings: Finding[]; grounds: Ground[] } {
  const { path, original = "" } = edit;
  const others = [...site.pages.values()].flatMap((page) => (page.path === path ? [] : page.text));
  const evidence = { source: new Source(change), original, docs: [original, ...others] };
  const lines = scanLines(edit.text);
  const passages = passagesOf(lines);
  const added = addedLines(edit);
  const isProduct = (program: string): boolean =>
    change.files.some((file) => new RegExp(`(?:^|(?:cmd|bin)/)${program}[/.]`).test(file.path));

  const mentions = mentionsOf(lines, passages, added, isProduct);
  const defaults = statedDefaults(passages).filter(({ line }) => added.has(line));
  const outcomes = [
    ...firstOfEach(mentions, ({ text, context }) => `${text} ${String(isPast(context))}`).map((mention) =>
      checkMention(mention, evidence),
    ),
    ...defaults.map((stated) => checkDefault(stated, evidence)),
  ];
  const findings = outcomes.flatMap((outcome) =>
    outcome.kind === "ungrounded"
      ? { check: "ungrounded", path, line: outcome.line, message: outcome.message }
      : [],
  );
  const grounds = outcomes.flatMap((outcome) => (outcome.kind === "grounded" ? outcome.ground : []));
  return {
    findings: firstOfEach(findings, ({ message }) => message),
    grounds: firstOfEach(grounds, ({ term }) => term),
  };
}

function checkMention(mention: Mention, { source, original, docs }: Evidence): Outcome {
  const { kind, text: term, line, context } = mention;
  const pattern = patternOf(mention);
  if (pattern.test(original)) return KNOWN;
  const present = source.find(mention, "after");
  if (present) return { kind: "grounded", ground: { term, source: present } };

  const removed = source.find(mention, "before");
  if (removed && isPast(context)) return { kind: "grounded", ground: { term, source: removed } };
  // Other pages may still have a retired name, but only because they are out of date.
  const isRetired = source.change.facts.some(
    (fact) => !fact.survives && pattern.test(retiredName(fact) ?? ""),
  );
  if (!(removed && isRetired && kind !== "key") && docs.some((text) => pattern.test(text))) return KNOWN;

  const subject = `The ${NOUNS[kind]} \`${term}\``;
  if (removed) {
    const message = `${subject} is only in code that the change removes (${removed.file}). Use what replaces it, or say that it was removed.`;
    return { kind: "ungrounded", line, message };
  }
  const names = source.change.facts.flatMap(({ event, name }) => (event === "removed" ? [] : name));
  const [meant] = nearest(term, names, 1);
  const hint = meant === undefined ? "" : ` The source has \`${meant}\`.`;
  const message = `${subject} is neither in the changed source nor in the docs.${hint} Write it as the source does, or leave it out.`;
  return { kind: "ungrounded", line, message };
}

function checkDefault(stated: StatedDefault, { source, original, docs }: Evidence): Outcome {
  const { value, subjects, line, context } = stated;
  const verdict = judgeDefault(stated, source, isPast(context));
  if (verdict.kind === "contradicted") {
    const { name, after = "none", file } = verdict.fact;
    const message = `The default of \`${name}\` is \`${after}\` in ${file}, not \`${value}\`. State the source's value.`;
    return { kind: "ungrounded", line, message };
  }
  if (verdict.kind === "borne-out") {
    const term = verdict.subject === undefined ? value : `${verdict.subject} = ${value}`;
    return verdict.source ? { kind: "grounded", ground: { term, source: verdict.source } } : KNOWN;
  }
  const oldNames = source.change.facts.flatMap((fact) =>
    subjects.includes(fact.name) ? (retiredName(fact) ?? []) : [],
  );
  const renamed = { ...stated, subjects: [...subjects, ...oldNames] };
  if (isDocumented(renamed, subjects.length === 0 ? [original] : docs)) return KNOWN;
  const owner = subjects[0] === undefined ? "" : ` of \`${subjects[0]}\``;
  const message = `Neither the changed source nor the docs give \`${value}\` as the default${owner}. State the value that the source sets, or no default.`;
  return { kind: "ungrounded", line, message };
}

/** Whether the docs give this default already. */
function isDocumented({ value, subjects }: StatedDefault, docs: readonly string[]): boolean {
  const patterns = subjects.map((text) => patternOf({ kind: "key", text }));
  const names = (text: string): boolean =>
    patterns.length === 0 || patterns.some((pattern) => pattern.test(text));
  return docs
    .filter((text) => names(text) && /default/i.test(text))
    .flatMap((text) => passagesOf(scanLines(text)))
    .some(
      ({ text, kind }) => names(text) && holds(text, value) && (kind === "table" || /default/i.test(text)),
    );
}

function isPast(context: string): boolean {
  return looksBack(context) || TELLS_OF_REMOVAL.test(context);
}

function firstOfEach<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return [...groupBy(items, (item) => [keyOf(item)]).values()].flatMap((group) => group.slice(0, 1));
}
