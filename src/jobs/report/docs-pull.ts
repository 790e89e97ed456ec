import type { SourceQuote } from "../../change/quote.ts";
import { fullName, MAX_BODY_LENGTH, type PullRequestSummary, type Repository } from "../../github/github.ts";
import { clip, paragraphs } from "../../pipeline/prompt-text.ts";
import type { Proposal } from "../../pipeline/proposal.ts";
import { mayShow } from "../docs-repository.ts";
import { concernsOf, evidenceText, receiptText } from "./evidence.ts";
import { code, count, fit, list, plain } from "./markdown.ts";

type Side = Pick<Repository, "owner" | "name" | "url" | "isPrivate">;

const MAX_TITLE_LENGTH = 240;
/** Redaction comes later, and may lengthen the text a little. */
const BODY_LENGTH = MAX_BODY_LENGTH - 2000;

export function docsPullText(
  proposal: Proposal,
  pull: PullRequestSummary,
  { source, docs }: { source: Side; docs: Side },
  keepsOthersCommits: boolean,
): { title: string; body: string } {
  const isOpen = mayShow(source, docs);
  const subject = isOpen ? pull.title : `update for ${fullName(source)} pull request ${pull.number}`;
  const linkTo = ({ file, line, side }: SourceQuote): string | undefined =>
    side === "after" ? `${source.url}/blob/${pull.head.commit}/${encodePath(file)}#L${line}` : undefined;
  const body = fit(BODY_LENGTH, (limit) =>
    paragraphs(
      `Updates the docs for ${pull.url}.`,
      keepsOthersCommits &&
        "This branch has commits that are not mine. I kept them, and describe only my latest edits.",
      isOpen ? evidenceText(proposal, { limit, linkTo }) : withoutEvidence(proposal, limit),
      `<sub>${reviewText(proposal)} · ${receiptText(proposal.receipt)}</sub>`,
    ),
  );
  return { title: clip(`Docs: ${plain(subject)}`, MAX_TITLE_LENGTH), body };
}

/** Even the writer's reasons could quote the private source, so only the pages' paths are shown. */
function withoutEvidence(proposal: Proposal, limit: number): string {
  const concerns = concernsOf(proposal).length;
  const paths = proposal.edits.map(({ path }) => code(path));
  return paragraphs(
    "The source repository is private, so the evidence for these edits is in my reply there.",
    concerns > 0 && `**That reply lists ${count(concerns, "thing")} to check before merging.**`,
    `### Pages\n\n${list(paths, limit)}`,
  );
}

function reviewText({ review }: Proposal): string {
  if (review.kind === "approved") return `Approved by a model review in ${count(review.rounds, "round")}`;
  return review.kind === "not-run" ? "Not reviewed" : "Not approved";
}

function encodePath(path: string): string {
  return encodeURI(path).replace(/[()#?]/g, (char) => `%${char.charCodeAt(0).toString(16)}`);
}
