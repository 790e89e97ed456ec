import { sql } from "kysely";
import { DAY_MS, type Database, type Db } from "../database.ts";
import type { NewRun, Runs, Usage } from "../records.ts";
import { spentThisMonth } from "./spend.ts";
import { keyOf } from "./tables.ts";

type Locked = Pick<Database, "db" | "now">;

/** Counts and records under one lock, so that two jobs cannot both take the last run of a quota. */
export function admission({ exclusively, now }: Database): Runs["admit"] {
  return (runs, objectionsTo) =>
    exclusively(async (db) => {
      const [first] = runs;
      const usage = await usageBesides({ db, now }, first);
      const objections = (await wasAdmitted(db, first.job)) ? [] : objectionsTo(usage);
      // A worker hears late that its job was cancelled, and nothing would end the runs it started then.
      if (objections.length === 0 && !(await hasFinished(db, first.job)))
        for (const run of runs) await start({ db, now }, run);
      return { usage, objections };
    });
}

async function usageBesides({ db, now }: Locked, { job, repository, asker }: NewRun): Promise<Usage> {
  const counts = await db
    .selectFrom("runs")
    .select([
      sql<number>`count(*)`.as("runs"),
      sql<number>`count(*) filter (where asker = ${asker ?? null})`.as("runsOfAsker"),
    ])
    .where("repository", "=", repository)
    .where("started_at", ">", now(-DAY_MS))
    .where("job", "!=", job)
    .executeTakeFirstOrThrow();
  return { ...counts, dollars: await spentThisMonth(db, repository) };
}

async function wasAdmitted(db: Db, job: string): Promise<boolean> {
  return (await db.selectFrom("runs").select("id").where("job", "=", job).execute()).length > 0;
}

async function hasFinished(db: Db, job: string): Promise<boolean> {
  const row = await db.selectFrom("jobs").select("state").where("id", "=", job).executeTakeFirst();
  return row?.state === "finished";
}

async function start({ db, now }: Locked, run: NewRun): Promise<void> {
  const { job, branch, installation, repository, pull, cause, asker } = run;
  const identity = { job, branch_key: keyOf(branch), installation, repository, pull, cause, asker };
  const afresh = {
    outcome: "running",
    ended_at: null,
    dollars: null,
    docs_url: null,
    request: JSON.stringify(run),
    stages: "[]",
    report: null,
  } as const;
  await db
    .insertInto("runs")
    .values({ ...identity, started_at: now(), ...afresh })
    .onConflict((conflict) => conflict.columns(["job", "branch_key"]).doUpdateSet(afresh))
    .execute();
}
