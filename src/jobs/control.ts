import type { Queue } from "../queue/queue.ts";
import type { AuditLog } from "../store/audit.ts";
import type { RunSummary } from "../store/records.ts";
import { runTaskIn, schedule, Task } from "./task.ts";

/** What the operator can do to a run. Neither calls GitHub: a job does that. */
export interface Controls {
  readonly queue: Pick<Queue, "add" | "cancel" | "find">;
  readonly audit: Pick<AuditLog, "append">;
}

/** `why` is a sentence for the operator. */
export type ControlResult =
  { readonly kind: "done"; readonly job: string } | { readonly kind: "refused"; readonly why: string };

export function mayRetry({ outcome }: RunSummary): boolean {
  return outcome === "failed" || outcome === "cancelled";
}

export function mayCancel({ outcome }: RunSummary): boolean {
  return outcome === "running";
}

/** Makes the request again for this run's branch, as its asker's and under the policy. Asking twice adds one job. */
export async function retryRun(run: RunSummary, controls: Controls): Promise<ControlResult> {
  if (!mayRetry(run))
    return { kind: "refused", why: "Only a run that failed or was cancelled can be retried." };
  const job = await controls.queue.find(run.job);
  const task = runTaskIn(job?.task);
  if (!job || !task)
    return { kind: "refused", why: "Its request is no longer stored. Ask again on the pull request." };

  const id = `retry:${run.id}`;
  await auditRequest("retry", run, id, controls);
  await schedule({ ...controls, installation: job.installation }, id, {
    ...task,
    retry: { run: run.id, branch: run.branch },
  });
  return { kind: "done", job: id };
}

/** Stops the run's job, and with it the runs for its other branches. */
export async function cancelRun(run: RunSummary, controls: Controls): Promise<ControlResult> {
  const job = await controls.queue.find(run.job);
  if (!mayCancel(run) || !job || job.isFinished)
    return { kind: "refused", why: "This run has ended already." };

  await auditRequest("cancel", run, job.id, controls);
  await controls.queue.cancel({ job: job.id });
  const { repo } = Task.parse(job.task);
  await schedule({ ...controls, installation: job.installation }, `stopped:${job.id}`, {
    kind: "stopped",
    repo,
    job: job.id,
  });
  return { kind: "done", job: job.id };
}

function auditRequest(
  action: string,
  { id, repository, pull, branch }: RunSummary,
  job: string,
  { audit }: Controls,
): Promise<void> {
  const entry = {
    event: "asked",
    actor: "(operator)",
    action,
    repository,
    pull,
    job,
    detail: { run: id, branch },
  } as const;
  return audit.append(entry, `${action}:${id}`);
}
