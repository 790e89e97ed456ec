import { sql } from "kysely";
import { z } from "zod";
import { asBound, DAY_MS, type Db } from "./database.ts";
import type { History, QueuedJob, RunFilter } from "./history.ts";
import { IS_UNFINISHED } from "./lanes.ts";
import type { RunReport, RunSummary } from "./records.ts";
import { SUMMARY_COLUMNS, summaryIn } from "./records/runs.ts";

/** Only `runs.end` writes a report, and nothing is decided by one. */
const storedReport = z.custom<RunReport>((report) => typeof report === "object" && report !== null);
const storedTask = z.object({ kind: z.string(), pull: z.number().optional() }).catch({ kind: "unknown" });

export function sqlHistory(db: Db): History {
  return {
    runs: (filter) => runsMatching(db, filter),
    async run(id) {
      if (!Number.isSafeInteger(id)) return undefined;
      const row = await db
        .selectFrom("runs")
        .select([...SUMMARY_COLUMNS, "report"])
        .where("id", "=", id)
        .executeTakeFirst();
      if (!row?.report) return row && summaryIn(row);
      return { ...summaryIn(row), report: storedReport.parse(JSON.parse(row.report)) };
    },
    async repositories() {
      const rows = await db
        .selectFrom("runs")
        .select("repository")
        .union(db.selectFrom("spend").select("repository"))
        .union(db.selectFrom("endings").select("repository"))
        .execute();
      // Sorted here, since the two databases collate differently.
      return rows.map(({ repository }) => repository).sort();
    },
    spend: (since) =>
      db
        .selectFrom("spend")
        .select(["repository", "day", "dollars"])
        // The day that `since` falls in counts.
        .where("day", ">", asBound(Math.floor(since) - DAY_MS))
        .where("dollars", ">", 0)
        .orderBy("day")
        .orderBy("repository")
        .execute(),
    endings: (since) =>
      db
        .selectFrom("endings")
        .select(["repository", "ending", sql<number>`count(*)`.as("count")])
        .where("ended_at", ">=", asBound(since))
        .groupBy(["repository", "ending"])
        .orderBy("repository")
        .orderBy("ending")
        .execute(),
    jobs: (limit) => unfinishedJobs(db, limit),
  };
}

async function runsMatching(db: Db, filter: RunFilter): Promise<RunSummary[]> {
  const { repository, outcome, cause, asker, before, limit } = filter;
  // No name holds NUL, and PostgreSQL refuses even to compare one.
  if ([repository, asker].some((name) => name?.includes("\0"))) return [];
  let query = db
    .selectFrom("runs")
    .select(SUMMARY_COLUMNS)
    .where((eb) => eb.and({ repository: repository?.toLowerCase(), outcome, cause }));
  if (asker !== undefined) query = query.where(sql<boolean>`lower(asker) = lower(${asker})`);
  if (before !== undefined) query = query.where("id", "<", asBound(before));
  return (await query.orderBy("id", "desc").limit(limit).execute()).map(summaryIn);
}

async function unfinishedJobs(db: Db, limit: number): Promise<QueuedJob[]> {
  const rows = await db
    .selectFrom("jobs")
    .select(["id", "repository", "task", "state", "attempts", "created_at", "run_at"])
    .where(IS_UNFINISHED)
    .orderBy(sql`state = 'running'`, "desc")
    .orderBy("seq")
    .limit(limit)
    .execute();
  return rows.map(({ id, repository, task, state, attempts, created_at, run_at }) => ({
    id,
    repository,
    ...storedTask.parse(JSON.parse(task)),
    isRunning: state === "running",
    attempts,
    createdAt: created_at,
    retryAt: state === "ready" && run_at > 0 ? run_at : undefined,
  }));
}
