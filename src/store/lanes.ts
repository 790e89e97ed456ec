import { sql, type RawBuilder } from "kysely";
import type { Scope } from "../queue/queue.ts";
import { inBatches, type Database, type Db } from "./database.ts";
import { endAbandonedRuns } from "./records/runs.ts";
import { addTotals } from "./totals.ts";

// Whatever changes the head of a lane runs within `exclusively`. States are spelled out in the SQL,
// since neither database matches a parameter to a partial index.

/** A flood taken in one piece would hold the lock, or with SQLite the event loop, for seconds. */
const LINED_UP_AT_ONCE = 1000;

export const IS_WAITING = sql<boolean>`state in ('new', 'behind', 'ready')`;
export const IS_UNFINISHED = sql<boolean>`state in ('new', 'behind', 'ready', 'running')`;

export function isIn(scope: Scope): RawBuilder<boolean> {
  return "installation" in scope
    ? sql<boolean>`installation = ${scope.installation}`
    : sql<boolean>`repository = ${scope.repository.toLowerCase()}`;
}

/** Puts the oldest new jobs in their lanes, and their installations in the rota. Says if that was all. */
export async function lineUp(db: Db): Promise<boolean> {
  const arrived = await db
    .updateTable("jobs")
    .set({ state: "behind" })
    .where(
      sql<boolean>`seq in (select seq from jobs where state = 'new' order by seq limit ${LINED_UP_AT_ONCE})`,
    )
    .returning(["lane", "installation"])
    .execute();
  for (const batch of inBatches([...new Set(arrived.map((job) => job.installation))])) {
    await db
      .insertInto("turns")
      .values(batch.map((installation) => ({ installation })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  await advanceLanes(db, arrived);
  return arrived.length < LINED_UP_AT_ONCE;
}

/** Ends the jobs that match and their runs, drops their replies, counts them, and lets the next ones up. */
export async function finish(
  { db, now }: Pick<Database, "db" | "now">,
  which: RawBuilder<boolean>,
  outcome: string,
): Promise<void> {
  const ended = await db
    .updateTable("jobs")
    .set({ state: "finished", outcome, finished_at: now(), lease_until: null })
    .where(which)
    .where("state", "!=", "finished")
    .returning(["id", "lane"])
    .execute();
  if (ended.length === 0) return;
  for (const ids of inBatches(ended.map((job) => job.id))) {
    await db.deleteFrom("replies").where("job", "in", ids).execute();
    await endAbandonedRuns({ db, now }, ids, outcome);
  }
  await addTotals(db, [{ name: "jobs", label: outcome, value: ended.length }]);
  await advanceLanes(db, ended);
}

async function advanceLanes(db: Db, jobs: readonly { readonly lane: string }[]): Promise<void> {
  for (const lanes of inBatches([...new Set(jobs.map((job) => job.lane))])) {
    await sql`update jobs set state = 'ready' where seq in (
      select (select seq from jobs where lane = lanes.column1 and state = 'behind' order by seq limit 1)
      from (values ${sql.join(lanes.map((lane) => sql`(${lane})`))}) as lanes
      where not exists (select 1 from jobs where lane = lanes.column1 and state in ('ready', 'running'))
    )`.execute(db);
  }
}
