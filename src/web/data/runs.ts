import { cancelRun, mayCancel, mayRetry, retryRun } from "../../jobs/control.ts";
import type { Entry } from "../../store/audit.ts";
import type { RunFilter } from "../../store/history.ts";
import type { RunReport, RunSummary } from "../../store/records.ts";
import { Refusal } from "../answer.ts";
import { fromStore, type WebServices } from "../services.ts";
import { entriesOf } from "./audit.ts";
import { readPage, type Page } from "./page.ts";
import { isoTime, isoTimeOrNone } from "./time.ts";

export interface Run extends Omit<RunSummary, "installation" | "stages" | "startedAt" | "endedAt"> {
  readonly startedAt: string;
  readonly endedAt?: string;
}

export interface RunInFull extends Run {
  /** Each lasts until the next starts. The one that is still going has no end. */
  readonly stages: readonly {
    readonly name: string;
    readonly startedAt: string;
    readonly endedAt?: string;
  }[];
  readonly mayRetry: boolean;
  readonly mayCancel: boolean;
  readonly report?: RunReport;
  /** Oldest first. */
  readonly audit: readonly Entry[];
}

export function readRuns(filter: RunFilter, services: WebServices): Promise<Page<Run>> {
  const find = async (limit: number): Promise<Run[]> =>
    (await services.store.history.runs({ ...filter, limit })).map(runOf);
  return fromStore(services, () => readPage(filter.limit, find, ({ id }) => id));
}

export async function readRun(id: string, services: WebServices): Promise<RunInFull> {
  const run = await findRun(id, services);
  const stages = run.stages.map(({ name, at }, index) => ({
    name,
    startedAt: isoTime(at),
    endedAt: isoTimeOrNone(run.stages[index + 1]?.at ?? run.endedAt),
  }));
  const audit = await entriesOf(run, services);
  return {
    ...runOf(run),
    stages,
    mayRetry: mayRetry(run) && !(await isRetried(run, audit, services)),
    mayCancel: mayCancel(run),
    report: run.report,
    audit,
  };
}

/** A second retry would add nothing. The entry alone is no proof, since it is written before the job. */
async function isRetried(
  { id }: RunSummary,
  audit: readonly Entry[],
  services: WebServices,
): Promise<boolean> {
  const retry = audit.find(({ action, detail }) => action === "retry" && detail.run === id);
  return (
    retry !== undefined && (await fromStore(services, () => services.queue.find(retry.job))) !== undefined
  );
}

/** Retries or cancels a run, and returns the id of the job that was added or stopped. */
export async function controlRun(id: string, action: string, services: WebServices): Promise<string> {
  const run = await findRun(id, services);
  const control = action === "retry" ? retryRun : cancelRun;
  const done = await fromStore(services, () =>
    control(run, { queue: services.queue, audit: services.store.audit }),
  );
  if (done.kind === "refused") throw new Refusal(409, done.why);
  return done.job;
}

async function findRun(
  id: string,
  services: WebServices,
): Promise<RunSummary & { readonly report?: RunReport }> {
  const run = await fromStore(services, () => services.store.history.run(Number(id)));
  if (!run) throw new Refusal(404, `There is no run ${id}. Old runs are pruned.`);
  return run;
}

/** The fields are named one by one, so that a new column does not become part of the API unnoticed. */
function runOf(run: RunSummary): Run {
  const { id, repository, pull, title, url, branch, cause, asker, job, outcome, dollars, docsUrl } = run;
  const times = { startedAt: isoTime(run.startedAt), endedAt: isoTimeOrNone(run.endedAt) };
  return { id, repository, pull, title, url, branch, cause, asker, job, outcome, ...times, dollars, docsUrl };
}
