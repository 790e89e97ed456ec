import { sql } from "kysely";
import { z } from "zod";
import type { ModelReply } from "../pipeline/model.ts";
import { sqlAudit } from "./audit/sql-audit.ts";
import { pruneBlobs, storedBlobs } from "./blobs.ts";
import { DAY_MS, ping, type Database, type Db } from "./database.ts";
import { finish, IS_UNFINISHED, IS_WAITING, isIn } from "./lanes.ts";
import { forgetRecords, pruneRecords } from "./records/retention.ts";
import { sqlRecords } from "./records/sql-records.ts";
import { sqlHistory } from "./sql-history.ts";
import type { Store } from "./store.ts";
import { addTotals } from "./totals.ts";

/** A finished job is what makes a redelivery harmless, and GitHub redelivers for three days. */
const KEPT_MS = 30 * DAY_MS;

const storedReply: z.ZodType<ModelReply> = z.object({
  text: z.string(),
  ending: z.enum(["complete", "cut-off", "window-full", "refused"]),
  usage: z.object({ input: z.number(), output: z.number(), cacheRead: z.number(), cacheWrite: z.number() }),
});

export function sqlStore(database: Database, withModelSlot: Store["withModelSlot"]): Store {
  const { db, now, exclusively } = database;
  return {
    blobs: (installation) => storedBlobs(database, installation),
    replies: storedReplies(db),
    records: sqlRecords(database),
    history: sqlHistory(db),
    audit: sqlAudit(database),
    totals: {
      add: (amounts) => db.transaction().execute((within) => addTotals(within, amounts)),
      all: () => db.selectFrom("totals").selectAll().orderBy("name").orderBy("label").execute(),
    },
    withModelSlot,
    backlog: () =>
      db
        .selectFrom("jobs")
        .select([
          sql<number>`count(*) filter (where ${IS_WAITING})`.as("waiting"),
          sql<number>`count(*) filter (where state = 'running')`.as("running"),
          sql<number>`coalesce(${now()} - min(created_at) filter (where ${IS_WAITING}), 0)`.as(
            "oldestWaitingMs",
          ),
        ])
        .where(IS_UNFINISHED)
        .executeTakeFirstOrThrow(),
    forget: (scope) =>
      exclusively(async (locked) => {
        // A job cannot run without its task.
        await finish({ db: locked, now }, isIn(scope), "cancelled");
        await locked
          .updateTable("jobs")
          .set({ task: "null" })
          .where(isIn(scope))
          .where("state", "=", "finished")
          .execute();
        await locked.deleteFrom("blobs").where(isIn(scope)).execute();
        await forgetRecords(locked, scope);
      }),
    prune: (date) => prune(database, date),
    ping: () => ping(db),
  };
}

function storedReplies(db: Db): Store["replies"] {
  return {
    async get(job, key) {
      const row = await db
        .selectFrom("replies")
        .select("reply")
        .where((eb) => eb.and({ job, key }))
        .executeTakeFirst();
      return row && storedReply.safeParse(JSON.parse(row.reply)).data;
    },
    async put(job, key, paid) {
      const reply = JSON.stringify(paid);
      await db
        .insertInto("replies")
        .values({ job, key, reply })
        .onConflict((conflict) => conflict.columns(["job", "key"]).doUpdateSet({ reply }))
        .execute();
    },
  };
}

async function prune({ db, exclusively }: Database, date: Date): Promise<void> {
  const before = date.getTime() - KEPT_MS;
  const unfinished = db.selectFrom("jobs").where(IS_UNFINISHED);
  await db.deleteFrom("jobs").where("finished_at", "<", before).execute();
  // A reply can arrive just after its job was cancelled.
  await db.deleteFrom("replies").where("job", "not in", unfinished.select("id")).execute();
  await exclusively((locked) =>
    locked.deleteFrom("turns").where("installation", "not in", unfinished.select("installation")).execute(),
  );
  await pruneBlobs(db, before);
  await pruneRecords(db, date);
}
