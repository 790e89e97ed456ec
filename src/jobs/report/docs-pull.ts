import type { SourceQuote } from "../../change/quote.ts";
import { fullName, type PullRequestSummary } from "../../github/github.ts";
import type { Proposal } from "../../pipeline/proposal.ts";
import type { Covered, Track } from "../../store/records.ts";
import { clip, paragraphs } from "../../text/compose.ts";
import { isUntouched } from "../docs-pr/trailers.ts";
import { mayShow } from "../docs-repository.ts";
import type { Delivery } from "../run/deliver.ts";
import type { DocRequest } from "../run/request.ts";
import { concernsOf, evidenceText, receiptText } from "./evidence.ts";
import { BODY_LENGTH, fit, list, smallPrint, type Section } from "./layout.ts";
import { blobUrl, pullUrl } from "./links.ts";
import { code, count, plain } from "./markdown.ts";
import { releaseNoteText } from "./release-note.ts";

export interface PullText {
  readonly title: string;
  readonly body: string;
}

const MAX_TITLE_LENGTH = 240;

export function titleFor(pull: PullRequestSummary, { source, docs }: DocRequest): string {
  const subject = mayShow(source, docs)
    ? pull.title
    : `update for ${fullName(source)} pull request ${pull.number}`;
  return clip(`Docs: ${plain(subject)}`, MAX_TITLE_LENGTH);
}

export function docsPullText(delivery: Delivery): PullText {
  const { pull, request, track, work } = delivery;
  const hasOthers = work.history?.commits.some((commit) => !isUntouched(commit));
  const kept = hasOthers ? "commits that are not mine" : "revisions that people asked for";
  const onMerge = ` When that merges, I bring this up to date${request.settings.docs_pr.draft ? " and mark it ready for review" : ""}.`;
  const body = fit(BODY_LENGTH, (limit) =>
    paragraphs(
      `Updates the docs for ${pull.url}.${track.awaitsSource && pull.state === "open" ? onMerge : ""}`,
      work.isCumulative &&
        `This branch has ${kept}. I kept them. Below are only my latest edits: this description's history has the earlier ones.`,
      editsText(delivery, limit),
      releaseNote(delivery, limit),
      footerText(delivery.proposal),
    ),
  );
  return { title: titleFor(pull, request), body };
}

/** The body lists what has gone in. The evidence for each source pull request is a comment of its own. */
export function rollingPullText(delivery: Delivery): PullText {
  const { source } = delivery.request;
  const rows = stillCovered(delivery.track).map(
    ({ pull, pages }) => `${pullUrl(source, pull)}: ${pages.map(code).join(", ")}`,
  );
  const body = fit(BODY_LENGTH, (limit) =>
    paragraphs(
      "Gathers the docs for merged pull requests. My comments below have the evidence for each. Merge it whenever you like: the next change starts a new one.",
      list(rows, limit),
      releaseNote(delivery, limit),
    ),
  );
  return { title: `Docs: updates from ${fullName(source)}`, body };
}

export function coverText(delivery: Delivery): string {
  return fit(BODY_LENGTH, (limit) =>
    paragraphs(`Edits for ${delivery.pull.url}.`, editsText(delivery, limit), footerText(delivery.proposal)),
  );
}

function editsText({ proposal, pull, request: { source, docs } }: Delivery, limit: number): string {
  const linkTo = ({ file, line, side }: SourceQuote): string | undefined =>
    side === "after" ? `${blobUrl(source.url, pull.head.commit, file)}#L${line}` : undefined;
  return mayShow(source, docs) ? evidenceText(proposal, { limit, linkTo }) : withoutEvidence(proposal, limit);
}

function releaseNote({ track, request: { source, docs } }: Delivery, limit: number): Section {
  const items = stillCovered(track).flatMap((covered) => covered.releaseNote);
  return mayShow(source, docs) && releaseNoteText(items, limit);
}

/** A conflict can leave nothing of one change's edits in a rolling docs PR. */
function stillCovered({ covers, isRolling }: Track): Covered[] {
  return covers.filter(({ pages }) => !isRolling || pages.length > 0);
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

function footerText({ review, receipt }: Proposal): string {
  const unapproved = review.kind === "not-run" ? "Not reviewed" : "Not approved";
  const verdict =
    review.kind === "approved"
      ? `Approved by a model review in ${count(review.rounds, "round")}`
      : unapproved;
  return smallPrint(`${verdict} · ${receiptText(receipt)}`);
}
