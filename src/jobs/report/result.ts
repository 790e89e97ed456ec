import { fullName, GitHubFailure, MAX_BODY_LENGTH, type Repository } from "../../github/github.ts";
import { CapReached } from "../../pipeline/budget.ts";
import { ModelFailure } from "../../pipeline/model.ts";
import { clip, paragraphs } from "../../pipeline/prompt-text.ts";
import type { Proposal } from "../../pipeline/proposal.ts";
import { NoSiteFailure } from "../../site/config/find.ts";
import { mayShow } from "../docs-repository.ts";
import type { BranchResult } from "../document.ts";
import { concernsOf, evidenceText, isLost, receiptText } from "./evidence.ts";
import { code, count, fit, list, prose } from "./markdown.ts";
import { DONE, ERROR, errorReply, NO_BRANCH } from "./replies.ts";

type Side = Pick<Repository, "owner" | "name" | "isPrivate">;

interface Audience {
  readonly source: Side;
  readonly docs: Side;
  readonly limit: number;
}

const REPLY_LENGTH = MAX_BODY_LENGTH - 2000;
const NARRATIVE_LENGTH = 800;
const PRIVATE_DETAILS = "The docs repository is private, so the details are not shown here.";

/** The one reply that ends a request, with a part for each branch. */
export function resultReply(
  results: readonly BranchResult[],
  { source, docs, warnings }: { source: Side; docs: Side; warnings: readonly string[] },
): string {
  return fit(REPLY_LENGTH, (limit) =>
    paragraphs(
      ...results.map((result) =>
        paragraphs(
          results.length > 1 && `## ${code(result.branch)}`,
          branchText(result, { source, docs, limit }),
        ),
      ),
      warnings.length > 0 && `About your settings and rules:\n\n${list(warnings.map(prose), limit)}`,
    ),
  );
}

function branchText(result: BranchResult, audience: Audience): string {
  const showsDocs = mayShow(audience.docs, audience.source);
  switch (result.kind) {
    case "missing": {
      const hint =
        showsDocs && result.nearest.length > 0 ? `Did you mean ${anyOf(result.nearest)}?` : "Check its name.";
      return `${NO_BRANCH}: ${code(result.branch)} is not in ${code(fullName(audience.docs))}. ${hint}`;
    }
    case "failed":
      return paragraphs(
        showsDocs || !mayQuoteDocs(result.error)
          ? errorReply(result.error)
          : `${ERROR}.\n\n${PRIVATE_DETAILS} Whoever runs docNerd will find them in its log.`,
        result.receipt.calls > 0 && `<sub>${receiptText(result.receipt)}</sub>`,
      );
    case "no-edits":
      return paragraphs(
        noEditsHeadline(result.proposal),
        result.docsPull && `The docs PR that is already open stays as it is: ${result.docsPull.url}`,
        showsDocs || result.proposal.fates.length === 0
          ? evidenceText(result.proposal, audience)
          : PRIVATE_DETAILS,
        `<sub>${receiptText(result.proposal.receipt)}</sub>`,
      );
    case "previewed":
      return paragraphs(
        "This is a preview, so I wrote nothing.",
        showsDocs ? evidenceText(result.proposal, audience) : PRIVATE_DETAILS,
        `<sub>${receiptText(result.proposal.receipt)}</sub>`,
      );
    case "published":
      return paragraphs(
        `${DONE}: ${result.docsPull.url}`,
        summaryText(result),
        !mayShow(audience.source, audience.docs) && evidenceText(result.proposal, audience),
        result.warnings.length > 0 && list(result.warnings.map(prose), audience.limit),
        `<sub>${receiptText(result.proposal.receipt)}</sub>`,
      );
  }
}

function noEditsHeadline({ narrative, fates, skippedPages, receipt }: Proposal): string {
  if (fates.length === 0) {
    return `This change needs no docs, so I opened no PR. ${prose(clip(narrative.markdown, NARRATIVE_LENGTH))}`;
  }
  if (skippedPages.some(isLost)) return `${ERROR}: none of my edits could be used, so I wrote nothing.`;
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

function anyOf(names: readonly string[]): string {
  return new Intl.ListFormat("en", { type: "disjunction" }).format(names.map(code));
}
