import { patchOf } from "../../checks/edited.ts";
import type { Proposal } from "../../pipeline/proposal.ts";
import { clip, paragraphs } from "../../text/compose.ts";
import { mayShow } from "../docs-repository.ts";
import type { BranchResult } from "../run/request.ts";
import { briefText, concernsOf, evidenceText, isLost } from "./evidence.ts";
import { list } from "./layout.ts";
import { clippedProse, count, fenced, prose } from "./markdown.ts";
import type { Readers } from "./readers.ts";
import { releaseNoteText } from "./release-note.ts";
import { DONE, ERROR } from "./replies.ts";

const DIFF_LENGTH_PER_ITEM = 500;
const NARRATIVE_LENGTH = 800;
const PRIVATE_DETAILS = "The docs repository is private, so the details are not shown here.";

/** What one run made of its proposal. No list shows more than `limit` items. */
export function outcomeText(
  result: Extract<BranchResult, { proposal: Proposal }>,
  { source, docs, missed }: Readers,
  limit: number,
): string {
  const { proposal } = result;
  const showsDocs = mayShow(docs, source);
  const brief = missed && briefText(proposal, (path) => missed.includes(path), limit);
  const isEmpty = proposal.fates.length + proposal.skippedPages.length + proposal.edits.length === 0;
  const evidence = showsDocs || isEmpty ? (brief ?? evidenceText(proposal, { limit })) : PRIVATE_DETAILS;
  switch (result.kind) {
    case "no-edits":
      return paragraphs(
        result.hasUndone
          ? "I took back the edits that could not stay, and found no others to make."
          : noEditsHeadline(proposal),
        result.docsPull &&
          `The docs PR that is already open ${result.hasUndone ? "keeps the rest" : "stays as it is"}: ${result.docsPull.url}`,
        evidence,
      );
    case "withdrawn":
      return paragraphs(`No edit is left to make, so I closed ${result.docsPull.url}.`, evidence);
    case "previewed":
      return paragraphs(
        `This is a preview, so I wrote nothing. I would edit ${count(proposal.edits.length, "page")}.`,
        showsDocs && diffText(proposal, limit),
        evidence,
      );
    case "published":
      return paragraphs(
        `${DONE}: ${result.docsPull.url}`,
        summaryText(result),
        mayShow(source, docs)
          ? showsDocs && brief
          : paragraphs(evidenceText(proposal, { limit }), releaseNoteText(result.releaseNote, limit)),
        result.warnings.length > 0 && list(result.warnings.map(prose), limit),
      );
  }
}

function diffText({ edits }: Proposal, limit: number): string {
  const diff = edits.map((edit) => `--- a/${edit.path}\n+++ b/${edit.path}\n${patchOf(edit)}`).join("\n");
  return fenced("diff", clip(diff, limit * DIFF_LENGTH_PER_ITEM));
}

function noEditsHeadline({ narrative, fates, skippedPages, receipt }: Proposal): string {
  if (skippedPages.some(isLost)) return `${ERROR}: none of my edits could be used, so I wrote nothing.`;
  if (fates.length === 0) {
    return `This change needs no docs, so I opened no PR. ${clippedProse(narrative.markdown, NARRATIVE_LENGTH)}`;
  }
  if (receipt.calls === 0) return "This change needs a writer, and I have no model, so I wrote nothing.";
  const isCovered = fates.every(({ fate }) => fate.kind === "already-documented");
  return isCovered
    ? "The docs already cover this change, so I wrote nothing."
    : "I found no page to edit, so I wrote nothing.";
}

function summaryText({ proposal, outcome }: Extract<BranchResult, { kind: "published" }>): string {
  const leftOut = proposal.fates.filter(({ fate }) => fate.kind === "left-out").length;
  const concerns = concernsOf(proposal).length;
  const lead = {
    opened: "It edits",
    updated: "I updated the open PR, editing",
    unchanged: "The open PR already has my edits to",
  };
  return [
    proposal.edits.length > 0
      ? `${lead[outcome]} ${count(proposal.edits.length, "page")}.`
      : "It has the edits that were on my branch already.",
    leftOut > 0 && `I left out ${count(leftOut, "change")} of ${proposal.fates.length}, and say why.`,
    concerns > 0 && `**I list ${count(concerns, "thing")} to check before merging.**`,
  ]
    .filter(Boolean)
    .join(" ");
}
