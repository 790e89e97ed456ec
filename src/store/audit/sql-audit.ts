import { Failure } from "../../failure.ts";
import type { AuditFilter, AuditLog, Entry, NewEntry } from "../audit.ts";
import { asBound, type Database, type Db } from "../database.ts";
import { keyOf } from "../records/tables.ts";
import { columnsOf, linkIn, rowOf, textOf, type AuditRow, type Link } from "./row.ts";
import { verifyChain } from "./verify.ts";

export function sqlAudit(database: Database): AuditLog {
  const { db, now, exclusively } = database;
  return {
    // Under the lock, so that two processes cannot both follow the same entry.
    append: (entry, key) =>
      exclusively((locked) => append({ db: locked, now }, entry, key === undefined ? key : keyOf(key))),
    find: (filter) => find(db, filter),
    verify: (known) => verifyChain(database, known),
  };
}

async function append(
  { db, now }: Pick<Database, "db" | "now">,
  entry: NewEntry,
  key: string | undefined,
): Promise<void> {
  const rows = db.selectFrom("audit").select(["seq", "hash"]);
  if (key !== undefined && (await rows.where("key", "=", key).executeTakeFirst())) return;
  const last = await rows.orderBy("seq", "desc").limit(1).executeTakeFirst();
  const { time } = await db.selectNoFrom(now().as("time")).executeTakeFirstOrThrow();
  const link = {
    ...entry,
    seq: (last?.seq ?? 0) + 1,
    at: new Date(time).toISOString(),
    detail: storable(entry.detail),
    key,
    previous: last?.hash,
  };
  await db
    .insertInto("audit")
    .values(rowOf(link, textOf(link)))
    .execute();
}

/** JSON has no undefined, NaN or Infinity. */
function storable(detail: NewEntry["detail"]): Link["detail"] {
  return Object.fromEntries(
    Object.entries(detail).flatMap(([name, value]) => {
      if (value === undefined) return [];
      return [[name, typeof value === "number" && !Number.isFinite(value) ? String(value) : value]];
    }),
  );
}

async function find(db: Db, filter: AuditFilter): Promise<Entry[]> {
  const { pull, since, until, before, limit } = filter;
  if (pull !== undefined && !Number.isSafeInteger(pull)) return [];
  let query = db
    .selectFrom("audit")
    .select(["seq", "entry", "hash"])
    .where((eb) => eb.and(columnsOf(filter)));
  if (since !== undefined) query = query.where("at", ">=", asBound(since));
  if (until !== undefined) query = query.where("at", "<", asBound(until));
  if (before !== undefined) query = query.where("seq", "<", asBound(before));
  return (await query.orderBy("seq", "desc").limit(limit).execute()).map(entryIn);
}

function entryIn({ seq, entry, hash }: Pick<AuditRow, "seq" | "entry" | "hash">): Entry {
  const link = linkIn(entry);
  if (link) return { ...link, hash };
  throw new Failure(
    `Entry ${seq} of the audit log cannot be read. Run "docnerd audit verify", and compare with a backup.`,
  );
}
