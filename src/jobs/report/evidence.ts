import type { UnreadFile } from "../../change/change.ts";
import { keyOf, type SourceQuote } from "../../change/quote.ts";
import type { Finding } from "../../checks/finding.ts";
import { groupBy } from "../../group.ts";
import type { Fate, GroundedEdit, Proposal, SkippedPage } from "../../pipeline/proposal.ts";
import type { Receipt } from "../../pipeline/receipt.ts";
import { clip, paragraphs } from "../../text/compose.ts";
import { folded, list, section } from "./layout.ts";
import { clippedProse, code, count } from "./markdown.ts";

export interface EvidenceOptions {
  /** The most items that one list shows. */
  readonly limit: number;
  readonly linkTo?: (quote: SourceQuote) => string | undefined;
}

const MAX_QUOTES = 3;
const MAX_DETAILS = 10;
const QUOTE_LENGTH = 160;
const SENTENCE_LENGTH = 600;

const UNREAD: Readonly<Record<UnreadFile["reason"], string>> = {
  excluded: "excluded by the settings",
  binary: "binary",
  "too-large": "too large",
  "did-not-fit": "did not fit, in whole or in part",
};

const SKIPPED: Readonly<Record<SkippedPage["reason"], string>> = {
  "no-edit-needed": "needed no edit",
  failed: "**failed**",
  withheld: "**was withheld**",
  "not-editable": "is not mine to edit",
  "over-limit": "**was not reached**",
};

/** All that a reviewer needs to check a proposal, most urgent first. */
export function evidenceText(proposal: Proposal, options: EvidenceOptions): string {
  const { limit } = options;
  const { edits, otherWrites, fates, skippedPages, unreadFiles } = proposal;
  const files = unreadFiles.map(({ path, reason }) => `${code(path)}: ${UNREAD[reason]}`);
  const learned = proposal.ranking.flatMap(({ path, learned = [] }) =>
    learned.map((lesson) => `${code(path)}: ${sentence(lesson)}.`),
  );
  const changes = fates.map((fate) => changeText(fate, options));
  const pages = [
    ...edits.map((edit) => editText(edit, options)),
    ...otherWrites.map(({ path }) => `${code(path)}: kept in step with the pages.`),
  ];
  return paragraphs(
    section("Check these first", concernsOf(proposal), limit),
    section("Changes", changes, limit),
    section("Pages", pages, limit),
    section("What earlier pull requests taught me", learned, limit),
    section("Pages left alone", skippedPages.filter((page) => !isLost(page)).map(skippedText), limit),
    files.length > 0 && folded(`${count(files.length, "changed file")} not read in full`, list(files, limit)),
  );
}

/** For a follow-up: what became of the pages that it was about, and what to check. */
export function briefText(proposal: Proposal, isAbout: (path: string) => boolean, limit: number): string {
  const edits = proposal.edits.filter(({ path }) => isAbout(path));
  const leftAlone = proposal.skippedPages.filter((page) => isAbout(page.path) && !isLost(page));
  return list(
    [
      ...concernsOf(proposal),
      ...edits.map((edit) => editText(edit, { limit })),
      ...leftAlone.map(skippedText),
    ],
    limit,
  );
}

/** What a person should look at before merging. */
export function concernsOf({ review, findings, skippedPages, notices }: Proposal): string[] {
  return [
    ...(review.kind === "not-approved"
      ? [`**The reviewer did not approve these edits.** ${sentence(review.why)}`]
      : []),
    ...skippedPages.filter(isLost).map(skippedText),
    ...findings.map(findingText),
    ...notices.map(sentence),
  ];
}

/** Whether work that a page needed is missing from the proposal. */
export function isLost({ reason }: SkippedPage): boolean {
  return reason !== "no-edit-needed" && reason !== "not-editable";
}

export function receiptText({ calls, input, output, cacheRead, cacheWrite, dollars }: Receipt): string {
  if (calls === 0) return "No model calls";
  const number = (value: number): string => value.toLocaleString("en");
  const parts = [
    count(calls, "model call"),
    `${number(input + cacheRead + cacheWrite)} tokens in (${number(cacheRead)} from cache)`,
    `${number(output)} out`,
    ...(dollars === undefined ? [] : [`$${dollars.toFixed(dollars < 1 ? 3 : 2)}`]),
  ];
  return parts.join(" · ");
}

function changeText({ change, fate }: Proposal["fates"][number], options: EvidenceOptions): string {
  const quotes = change.sources.slice(0, MAX_QUOTES).map((quote) => quoteText(keyOf(quote), options));
  const sources = quotes.length > 0 ? quotes : ["**No source line bears this out.**"];
  return `${sentence(change.summary)}\n${list([fateText(fate), ...sources], Infinity)}`;
}

function editText(
  { path, original, why, deletes, fixes, grounds }: GroundedEdit,
  options: EvidenceOptions,
): string {
  const limit = Math.min(options.limit, MAX_DETAILS);
  const made = fixes.map(
    ({ line, confidence, reason }) =>
      `Line ${line}, fixed by code (${Math.round(confidence * 100)}% sure): ${sentence(reason)}`,
  );
  const sources = [...groupBy(grounds, ({ source }) => [quoteText(source, options)])].map(
    ([quote, terms]) => `${terms.map(({ term }) => code(term)).join(", ")} from ${quote}`,
  );
  return [
    `${code(path)}${original === undefined ? " (new)" : ""}: ${sentence(why)}`,
    deletes && `- **Removes text.** ${sentence(deletes)}`,
    list(made, limit),
    list(sources, limit),
  ]
    .filter(Boolean)
    .join("\n");
}

function fateText(fate: Fate): string {
  if (fate.kind === "left-out") return `**Left out.** ${sentence(fate.reason)}`;
  return `**${fate.kind === "documented" ? "Documented" : "Already documented"}** in ${fate.pages.map(code).join(", ")}`;
}

function quoteText(quote: SourceQuote, { linkTo }: EvidenceOptions): string {
  const location = code(`${quote.file}:${quote.line}`);
  const url = linkTo?.(quote);
  const when = quote.side === "before" ? " (before)" : "";
  return `${url ? `[${location}](${url})` : location}${when}: ${code(clip(quote.text, QUOTE_LENGTH))}`;
}

function findingText({ check, path, line, message }: Finding): string {
  return `${code(line === undefined ? path : `${path}:${line}`)} (${check}): ${sentence(message)}`;
}

function skippedText({ path, reason, detail }: SkippedPage): string {
  return `${code(path)} ${SKIPPED[reason]}. ${sentence(detail)}`;
}

function sentence(text: string): string {
  return clippedProse(text, SENTENCE_LENGTH);
}
