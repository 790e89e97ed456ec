import { messageOf } from "../../failure.ts";
import type { PullRequestSummary } from "../../github/github.ts";
import type { NewEntry } from "../../store/audit.ts";
import { clip } from "../../text/compose.ts";
import { redactSecrets } from "../../text/secrets.ts";
import { isLost } from "../report/evidence.ts";
import { plain } from "../report/markdown.ts";
import { isFailure } from "../report/result.ts";
import type { Services } from "../services.ts";
import type { BranchResult } from "./request.ts";

const REASON_LENGTH = 400;

/** Puts what became of one branch in the audit log, and tells the operator's chat of a new docs PR or a failure. */
export async function recordDecision(
  result: BranchResult,
  services: Services,
  pull?: PullRequestSummary,
): Promise<void> {
  const { tracking } = services;
  if (!tracking) return;
  const { branch } = result;
  const why = reasonsFor(result).map((reason) => shortened(reason, services));
  const action = isFailure(result) ? "failed" : result.kind;
  await tracking.audit({ event: "decided", action, detail: { branch, why, ...outputOf(result) } });

  const subject = `${pull ? `"${inert(pull.title)}" on ` : ""}${inert(branch)}`;
  if (result.kind === "published" && result.outcome === "opened")
    await tracking.notify(branch, `opened a docs PR for ${subject}\n${result.docsPull.url}`);
  if (action === "failed")
    await tracking.notify(
      branch,
      `the run for ${subject} failed. ${inert(why[0] ?? "")}\n${pull?.url ?? ""}`.trim(),
    );
}

/** For a failure that stopped a request before, or outside, its runs. */
export async function recordFailure(error: unknown, services: Services): Promise<void> {
  const why = shortened(messageOf(error), services);
  await services.tracking?.audit({ event: "decided", action: "failed", detail: { why: [why] } });
  await services.tracking?.notify("request", `the request failed. ${inert(why)}`);
}

function reasonsFor(result: BranchResult): string[] {
  switch (result.kind) {
    case "missing":
      return [result.note ?? "The docs repository has no such branch."];
    case "refused":
      return [...result.objections];
    case "ended":
      return ["The docs PR is no longer open."];
    case "failed":
      return [messageOf(result.error)];
    default: {
      const { fates, skippedPages, edits } = result.proposal;
      return [
        ...skippedPages.filter(isLost).map(({ path, detail }) => `${path}: ${detail}`),
        ...(fates.length + edits.length === 0 ? ["Nothing was found that calls for an edit."] : []),
        ...fates.map(({ change, fate }) =>
          fate.kind === "left-out"
            ? `${change.summary} Left out: ${fate.reason}`
            : `${change.summary} ${fate.kind === "documented" ? "Documented" : "Already documented"} in ${fate.pages.join(", ")}.`,
        ),
      ];
    }
  }
}

function outputOf(result: BranchResult): NewEntry["detail"] {
  if (!("proposal" in result)) return {};
  const { edits, receipt } = result.proposal;
  const published = result.kind === "published" && { docsPull: result.docsPull.url, commit: result.commit };
  return { pages: edits.map(({ path }) => path), dollars: receipt.dollars, ...published };
}

function shortened(text: string, { operator }: Services): string {
  return clip(redactSecrets(text, operator.secrets), REASON_LENGTH);
}

/** Slack pings and links through angle brackets, and Rocket.Chat through `@` and addresses. */
function inert(text: string): string {
  return plain(text).replaceAll("<", "‹").replaceAll(">", "›");
}
