import { fullName, GitHubFailure } from "../../github/github.ts";
import { CapReached } from "../../pipeline/budget.ts";
import { ModelFailure } from "../../pipeline/model.ts";
import { NoSiteFailure } from "../../site/config/find.ts";
import { paragraphs } from "../../text/compose.ts";
import { mayShow } from "../docs-repository.ts";
import type { BranchResult } from "../run/request.ts";
import { isLost, receiptText } from "./evidence.ts";
import { anyOf, BODY_LENGTH, fit, list, smallPrint } from "./layout.ts";
import { code, prose } from "./markdown.ts";
import { outcomeText } from "./outcome.ts";
import { isTyped, mayName, type Readers } from "./readers.ts";
import { errorReply, NO_BRANCH, NOT_OPEN, privateErrorReply } from "./replies.ts";

type ResultOf<Kind> = Extract<BranchResult, { kind: Kind }>;

/** The one reply that ends a request, with a part for each branch. */
export function resultReply(results: readonly BranchResult[], readers: Readers, occasion?: string): string {
  const { warnings } = readers;
  const refused = results.filter((result) => result.kind === "refused");
  const others = results.filter((result) => result.kind !== "refused");
  const nameOf = (result: BranchResult): string =>
    result.kind === "missing" || mayName(result.branch, readers)
      ? code(result.branch)
      : `Branch ${[...others, ...refused].indexOf(result) + 1}`;
  // Whoever typed an alias is told which branch it came to.
  const isNews = ({ branch }: BranchResult): boolean =>
    isTyped(readers) && !readers.branches.includes(branch) && mayName(branch, readers);
  const hasHeadings = others.length > 0 && (results.length > 1 || results.some(isNews));
  const part = (about: readonly BranchResult[], text: string): string =>
    paragraphs(hasHeadings && `## ${about.map(nameOf).join(", ")}`, text);
  return fit(BODY_LENGTH, (limit) =>
    paragraphs(
      occasion,
      ...others.map((result) => part([result], branchText(result, readers, limit))),
      refused.length > 0 && part(refused, refusedText(refused)),
      warnings.length > 0 && `About your settings and rules:\n\n${list(warnings.map(prose), limit)}`,
    ),
  );
}

export function isFailure(result: BranchResult): boolean {
  return (
    result.kind === "failed" || (result.kind === "no-edits" && result.proposal.skippedPages.some(isLost))
  );
}

function branchText(
  result: Exclude<BranchResult, ResultOf<"refused">>,
  readers: Readers,
  limit: number,
): string {
  switch (result.kind) {
    case "missing":
      return missingText(result, readers);
    case "ended":
      return NOT_OPEN;
    case "failed": {
      const mayExplain = mayShow(readers.docs, readers.source) || !mayQuoteDocs(result.error);
      return paragraphs(
        mayExplain ? errorReply(result.error) : privateErrorReply(),
        result.receipt.calls > 0 && smallPrint(receiptText(result.receipt)),
      );
    }
    default:
      return paragraphs(
        outcomeText(result, readers, limit),
        smallPrint(receiptText(result.proposal.receipt)),
      );
  }
}

function missingText({ branch, nearest, note }: ResultOf<"missing">, { source, docs }: Readers): string {
  const name = code(fullName(docs));
  if (!mayShow(docs, source))
    return `${NO_BRANCH}: ${code(branch)} is not in ${name}, and your settings lead from it to no branch there. Check its name.`;
  const guess = nearest.length > 0 ? ` Did you mean ${anyOf(nearest)}?` : undefined;
  return note === undefined
    ? `${NO_BRANCH}: ${code(branch)} is not in ${name}.${guess ?? " Check its name."}`
    : `${NO_BRANCH}. ${note}${guess ?? ""}`;
}

/** Most rules hold for every branch, so they are listed once. */
function refusedText(refused: readonly ResultOf<"refused">[]): string {
  const unmet = [...new Set(refused.flatMap(({ objections }) => objections))];
  const rules = unmet.length === 1 ? "a rule is" : "these rules are";
  return `I did not start, because ${rules} not met:\n\n${list(unmet.map(prose), Infinity)}`;
}

/** These failures are worded from the request alone. Any other may quote the site's paths or text. */
function mayQuoteDocs(error: unknown): boolean {
  return ![GitHubFailure, ModelFailure, CapReached, NoSiteFailure].some((kind) => error instanceof kind);
}
