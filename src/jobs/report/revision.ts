import { paragraphs } from "../../text/compose.ts";
import type { BranchResult } from "../run/request.ts";
import { briefText, isLost, receiptText } from "./evidence.ts";
import { BODY_LENGTH, fit, smallPrint } from "./layout.ts";
import type { Readers } from "./readers.ts";
import { ERROR } from "./replies.ts";
import { resultReply } from "./result.ts";

/** The answer to `revise`. An ending that is not particular to a revision is worded as for any run. */
export function revisionReply(results: readonly BranchResult[], readers: Readers): string {
  const [result] = results;
  if (result?.kind !== "published" && result?.kind !== "no-edits") return resultReply(results, readers);
  const { proposal } = result;
  const nothing = proposal.skippedPages.some(isLost)
    ? `${ERROR}: my edit could not be used, so I changed nothing.`
    : "I changed nothing.";
  return fit(BODY_LENGTH, (limit) =>
    paragraphs(
      result.kind === "published" ? `Revised in ${result.docsPull.url}/commits/${result.commit}.` : nothing,
      briefText(proposal, () => true, limit),
      smallPrint(receiptText(proposal.receipt)),
    ),
  );
}
