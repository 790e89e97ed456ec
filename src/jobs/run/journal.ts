import { patchOf } from "../../checks/edited.ts";
import { messageOf } from "../../failure.ts";
import type { Proposal } from "../../pipeline/proposal.ts";
import { EMPTY_RECEIPT } from "../../pipeline/receipt.ts";
import type { RunEnding, RunReport } from "../../store/records.ts";
import { redactSecrets } from "../../text/secrets.ts";
import { isFailure } from "../report/result.ts";
import type { Services } from "../services.ts";
import type { RunResult, Step } from "./request.ts";

/** Tells the log, the metrics and the store how one run goes. */
export interface Journal {
  start(step: Step): void;
  end(result: RunResult): Promise<void>;
}

export function journalOf(branch: string, { log, onStage, tracking, operator }: Services): Journal {
  let stage: Step | undefined;
  let writes: Promise<void> = Promise.resolve();
  return {
    start(step) {
      stage = step;
      log.info({ stage, branch }, "Stage started");
      onStage?.(step);
      writes = writes
        .then(() => tracking?.records.runs.addStage(tracking.job.id, branch, step))
        .catch((error: unknown) => {
          log.warn({ err: error }, "A stage could not be recorded");
        });
    },
    async end(result) {
      if (result.kind === "failed") log.error({ err: result.error, stage, branch }, "The run failed");
      await writes;
      await tracking?.records.runs.end(tracking.job.id, branch, runEndingOf(result, operator.secrets));
    },
  };
}

function runEndingOf(result: RunResult, secrets: readonly string[]): RunEnding {
  if (result.kind === "ended") return { outcome: "cancelled", report: { receipt: EMPTY_RECEIPT } };
  if (result.kind === "failed") {
    const { receipt } = result;
    const error = redactSecrets(messageOf(result.error), secrets);
    return { outcome: "failed", dollars: receipt.dollars, report: { receipt, error } };
  }
  const ending = result.kind === "withdrawn" ? "no-edits" : result.kind;
  // Taking edits back is a commit too.
  const outcome = result.kind === "no-edits" && result.hasUndone ? "published" : ending;
  return {
    outcome: isFailure(result) ? "failed" : outcome,
    dollars: result.proposal.receipt.dollars,
    docsUrl: result.kind === "previewed" ? undefined : result.docsPull?.url,
    report: reportOf(result.proposal),
  };
}

function reportOf(proposal: Proposal): RunReport {
  const { narrative, fates, ranking, skippedPages, unreadFiles, findings, review, notices, receipt } =
    proposal;
  const edits = proposal.edits.map((edit) => ({ path: edit.path, why: edit.why, patch: patchOf(edit) }));
  return {
    proposal: { narrative, edits, fates, ranking, skippedPages, unreadFiles, findings, review, notices },
    receipt,
  };
}
