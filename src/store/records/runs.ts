import { sql, type RawBuilder, type Selectable } from "kysely";
import { z } from "zod";
import type { Database } from "../database.ts";
import type { NewRun, Runs, RunSummary } from "../records.ts";
import { admission } from "./admission.ts";
import { keyOf, type RecordTables } from "./tables.ts";

const storedRequest: z.ZodType<NewRun> = z.object({
  installation: z.number(),
  repository: z.string(),
  job: z.string(),
  branch: z.string(),
  pull: z.number(),
  title: z.string(),
  url: z.string(),
  cause: z.enum(["comment", "preview", "revise", "correction", "button", "merge", "update", "conflict"]),
  asker: z.string().optional(),
});
const storedStages = z.array(z.object({ name: z.string(), at: z.number() }));

export const SUMMARY_COLUMNS = [
  "id",
  "request",
  "outcome",
  "started_at",
  "ended_at",
  "stages",
  "dollars",
  "docs_url",
] as const;

export function storedRuns(database: Database): Runs {
  const { db, now, exclusively } = database;
  return {
    admit: admission(database),
    addStage: (job, branch, name) =>
      exclusively(async (locked) => {
        const row = await locked
          .selectFrom("runs")
          .select(["id", "stages", now().as("at")])
          .where(isRun(job, branch))
          .executeTakeFirst();
        if (!row) return;
        const earlier = storedStages.parse(JSON.parse(row.stages));
        if (earlier.at(-1)?.name === name) return;
        const stages = JSON.stringify([...earlier, { name, at: row.at }]);
        await locked.updateTable("runs").set({ stages }).where("id", "=", row.id).execute();
      }),
    async end(job, branch, { outcome, dollars, docsUrl, report }) {
      // The first ending stands. A run that ended with its job has no report yet, and still gains one.
      await db
        .updateTable("runs")
        .set({
          outcome: sql`case outcome when 'running' then ${outcome} else outcome end`,
          ended_at: sql`coalesce(ended_at, ${now()})`,
          dollars,
          docs_url: docsUrl,
          report: JSON.stringify(report),
        })
        .where(isRun(job, branch))
        .where("report", "is", null)
        .execute();
    },
    async ofPull(repository, pull) {
      const rows = await db
        .selectFrom("runs")
        .select(SUMMARY_COLUMNS)
        .where((eb) => eb.and({ repository, pull }))
        .orderBy("id", "desc")
        .execute();
      return rows.map(summaryIn);
    },
  };
}

export function summaryIn(
  row: Pick<Selectable<RecordTables["runs"]>, (typeof SUMMARY_COLUMNS)[number]>,
): RunSummary {
  return {
    ...storedRequest.parse(JSON.parse(row.request)),
    id: row.id,
    outcome: row.outcome,
    startedAt: row.started_at,
    endedAt: row.ended_at ?? undefined,
    stages: storedStages.parse(JSON.parse(row.stages)),
    dollars: row.dollars ?? undefined,
    docsUrl: row.docs_url ?? undefined,
  };
}

function isRun(job: string, branch: string): RawBuilder<boolean> {
  return sql<boolean>`job = ${job} and branch_key = ${keyOf(branch)}`;
}

/** Ends the runs that finished jobs have left going. */
export async function endAbandonedRuns(
  { db, now }: Pick<Database, "db" | "now">,
  jobs: readonly string[],
  jobOutcome: string,
): Promise<void> {
  await db
    .updateTable("runs")
    .set({ outcome: jobOutcome === "cancelled" ? "cancelled" : "failed", ended_at: now() })
    .where("job", "in", jobs)
    .where("outcome", "=", "running")
    .execute();
}
