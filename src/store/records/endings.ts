import type { Database } from "../database.ts";
import type { Ending, Track } from "../records.ts";

export async function setEnding(
  { db, now }: Database,
  { repository, docs, docsPull }: Track,
  ending: Ending | undefined,
): Promise<void> {
  if (!docsPull) return;
  const key = { docs, docs_pull: docsPull.number };
  if (ending === undefined) {
    await db
      .deleteFrom("endings")
      .where((eb) => eb.and(key))
      .execute();
    return;
  }
  const latest = { repository, ending, ended_at: now() };
  await db
    .insertInto("endings")
    .values({ ...key, ...latest })
    .onConflict((conflict) =>
      // Hearing of the same ending again must not move it to another day.
      conflict.columns(["docs", "docs_pull"]).doUpdateSet(latest).where("endings.ending", "!=", ending),
    )
    .execute();
}
