import { patchOf } from "../../checks/edited.ts";
import { fullName, GitHubFailure, type Repository } from "../../github/github.ts";
import { CapReached } from "../../pipeline/budget.ts";
import { ModelFailure } from "../../pipeline/model.ts";
import { clip, paragraphs } from "../../pipeline/prompt-text.ts";
import type { Proposal } from "../../pipeline/proposal.ts";
import { NoSiteFailure } from "../../site/config/find.ts";
import { mayShow } from "../docs-repository.ts";
import type { BranchResult } from "../run/request.ts";
import { concernsOf, evidenceText, isLost, receiptText } from "./evidence.ts";
import { anyOf, BODY_LENGTH, code, count, fenced, fit, list, prose } from "./markdown.ts";
import { releaseNoteText } from "./release-note.ts";
import { DONE, ERROR, errorReply, NO_BRANCH, privateErrorReply } from "./replies.ts";

type Side = Pick<Repository, "owner" | "name" | "isPrivate">;

export interface Readers {
  /** The repository in which the reply is posted. */
  readonly source: Side;
  readonly docs: Side;
  readonly warnings: readonly string[];
}

interface Audience extends Omit<Readers, "warnings"> {
  readonly limit: number;
}

const DIFF_LENGTH_PER_ITEM = 500;
const NARRATIVE_LENGTH = 800;
const PRIVATE_DETAILS = "The docs repository is private, so the details are not shown here.";

/** The one reply that ends a request, with a part for each branch. */
export function resultReply(
  results: readonly BranchResult[],
  { source, docs, warnings }: Readers,
  occasion?: string,
): string {
  // Most rules hold for every branch, so they are listed once.
  const objections = new Set(
    results.flatMap((result) => (result.kind === "refused" ? result.objections : [])),
  );
  const others = results.filter((result) => result.kind !== "refused");
  const refused = results.filter((result) => result.kind === "refused").map(({ branch }) => code(branch));
  return fit(BODY_LENGTH, (limit) =>
    paragraphs(
      occasion,
      ...others.map((result) =>
        paragraphs(
          results.length > 1 && `## ${code(result.branch)}`,
          branchText(result, { source, docs, limit }),
        ),
      ),
      refused.length > 0 && others.length > 0 && `## ${refused.join(", ")}`,
      refused.length > 0 &&
        `This repository's policy does not allow that yet:\n\n${list([...objections].map(prose), Infinity)}`,
      warnings.length > 0 && `About your settings and rules:\n\n${list(warnings.map(prose), limit)}`,
    ),
  );
}

export function isFailure(result: BranchResult): boolean {
  return (
    result.kind === "failed" || (result.kind === "no-edits" && result.proposal.skippedPages.some(isLost))
  );
}

function branchText(result: Exclude<BranchResult, { kind: "refused" }>, audience: Audience): string {
  const showsDocs = mayShow(audience.docs, audience.source);
  switch (result.kind) {
    case "missing": {
      const hint =
        showsDocs && result.nearest.length > 0 ? `Did you mean ${anyOf(result.nearest)}?` : "Check its name.";
      const why =
        showsDocs && result.note
          ? result.note
          : `${code(result.branch)} is not in ${code(fullName(audience.docs))}.`;
      return `${NO_BRANCH}: ${why} ${hint}`;
    }
    case "ended":
      return "The docs PR is no longer open, so I changed nothing. Ask for docs again to get a new one.";
    case "failed":
      return paragraphs(
        showsDocs || !mayQuoteDocs(result.error) ? errorReply(result.error) : privateErrorReply(),
        result.receipt.calls > 0 && `<sub>${receiptText(result.receipt)}</sub>`,
      );
    default:
      return paragraphs(proposalText(result, audience), `<sub>${receiptText(result.proposal.receipt)}</sub>`);
  }
}

function proposalText(result: Extract<BranchResult, { proposal: Proposal }>, audience: Audience): string {
  const { proposal } = result;
  const { limit } = audience;
  const showsDocs = mayShow(audience.docs, audience.source);
  const isEmpty = proposal.fates.length + proposal.skippedPages.length + proposal.edits.length === 0;
  const evidence = showsDocs || isEmpty ? evidenceText(proposal, audience) : PRIVATE_DETAILS;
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
        !mayShow(audience.source, audience.docs) &&
          paragraphs(evidenceText(proposal, audience), releaseNoteText(result.releaseNote, limit)),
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
    return `This change needs no docs, so I opened no PR. ${prose(clip(narrative.markdown, NARRATIVE_LENGTH))}`;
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
    `${lead[outcome]} ${count(proposal.edits.length, "page")}.`,
    leftOut > 0 && `I left out ${count(leftOut, "change")} of ${proposal.fates.length}, and say why.`,
    concerns > 0 && `**I list ${count(concerns, "thing")} to check before merging.**`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** These failures are worded from the request alone. Any other may quote the site's paths or text. */
function mayQuoteDocs(error: unknown): boolean {
  return ![GitHubFailure, ModelFailure, CapReached, NoSiteFailure].some((kind) => error instanceof kind);
}
