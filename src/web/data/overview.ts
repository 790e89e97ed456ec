import { groupBy } from "../../group.ts";
import { DAY_MS } from "../../store/database.ts";
import type { QueuedJob } from "../../store/history.ts";
import type { Ending } from "../../store/records.ts";
import { fromStore, type WebServices } from "../services.ts";
import { isoTime, isoTimeOrNone } from "./time.ts";

export interface Overview {
  readonly isDryRun: boolean;
  readonly queue: {
    readonly waiting: number;
    readonly running: number;
    readonly oldestWaitingSeconds: number;
    /** The running ones, then the oldest, up to `MAX_JOBS`. */
    readonly jobs: readonly Job[];
  };
  /** The last `DAYS` UTC days, with today. */
  readonly days: readonly string[];
  readonly repositories: readonly RepositoryFigures[];
}

export interface Job extends Omit<QueuedJob, "createdAt" | "retryAt"> {
  readonly createdAt: string;
  readonly retryAt?: string;
}

export interface RepositoryFigures {
  readonly repository: string;
  readonly dollars: number;
  /** One figure for each of the overview's days. */
  readonly dollarsByDay: readonly number[];
  readonly docsPulls: Readonly<Record<"mergedUntouched" | "mergedChanged" | "closed", number>>;
}

const DAYS = 30;
const MAX_JOBS = 20;

export async function readOverview(services: WebServices): Promise<Overview> {
  const { store, isDryRun } = services;
  const { history } = store;
  const since = (Math.floor(Date.now() / DAY_MS) - DAYS + 1) * DAY_MS;
  const days = Array.from({ length: DAYS }, (_, index) => since + index * DAY_MS);
  const [{ waiting, running, oldestWaitingMs }, jobs, names, spend, endings] = await fromStore(services, () =>
    Promise.all([
      store.backlog(),
      history.jobs(MAX_JOBS),
      history.repositories(),
      history.spend(since),
      history.endings(since),
    ]),
  );

  const spendOf = groupBy(spend, ({ repository }) => [repository]);
  const endingsOf = groupBy(endings, ({ repository }) => [repository]);
  const repositories = names.map((repository) => {
    const dollarsByDay = days.map(
      (day) => spendOf.get(repository)?.find((row) => row.day === day)?.dollars ?? 0,
    );
    const count = (ending: Ending): number =>
      endingsOf.get(repository)?.find((row) => row.ending === ending)?.count ?? 0;
    return {
      repository,
      dollars: dollarsByDay.reduce((sum, dollars) => sum + dollars),
      dollarsByDay,
      docsPulls: {
        mergedUntouched: count("merged-untouched"),
        mergedChanged: count("merged-changed"),
        closed: count("closed"),
      },
    };
  });
  return {
    isDryRun,
    queue: { waiting, running, oldestWaitingSeconds: oldestWaitingMs / 1000, jobs: jobs.map(jobOf) },
    days: days.map((day) => isoTime(day).slice(0, "YYYY-MM-DD".length)),
    repositories,
  };
}

function jobOf(job: QueuedJob): Job {
  return { ...job, createdAt: isoTime(job.createdAt), retryAt: isoTimeOrNone(job.retryAt) };
}
