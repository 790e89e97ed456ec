import type { Scope } from "../../queue/queue.ts";
import { DAY_MS, type Db } from "../database.ts";
import { isIn } from "../lanes.ts";
import { pruneLessons } from "./lessons.ts";

const REPORT_DAYS = 30;
/** For what serves only to follow a pull request. */
const FOLLOWING_DAYS = 90;
/** Long enough to set a month beside the same one a year before. */
const HISTORY_DAYS = 400;

/** Spend and endings stay. They hold no content, and reinstalling must not reset a monthly cap. */
export async function forgetRecords(db: Db, scope: Scope): Promise<void> {
  for (const table of ["tracks", "runs", "lessons", "heads", "cancellations"] as const)
    await db.deleteFrom(table).where(isIn(scope)).execute();
  if ("repository" in scope)
    await db.deleteFrom("tracks").where("docs", "=", scope.repository.toLowerCase()).execute();
}

export async function pruneRecords(db: Db, date: Date): Promise<void> {
  const ago = (days: number) => date.getTime() - days * DAY_MS;
  await db.deleteFrom("runs").where("started_at", "<", ago(HISTORY_DAYS)).execute();
  await db.deleteFrom("spend").where("day", "<", ago(HISTORY_DAYS)).execute();
  await db.deleteFrom("endings").where("ended_at", "<", ago(HISTORY_DAYS)).execute();
  await db
    .updateTable("runs")
    .set({ report: null })
    .where("report", "is not", null)
    .where("ended_at", "<", ago(REPORT_DAYS))
    .execute();
  await db.deleteFrom("heads").where("written_at", "<", ago(FOLLOWING_DAYS)).execute();
  await db.deleteFrom("cancellations").where("written_at", "<", ago(FOLLOWING_DAYS)).execute();
  await db
    .deleteFrom("tracks")
    .where("state", "!=", "open")
    .where("written_at", "<", ago(FOLLOWING_DAYS))
    .execute();
  await pruneLessons(db);
}
