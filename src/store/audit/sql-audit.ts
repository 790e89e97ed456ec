import { Failure } from "../../failure.ts";
import type { AuditFilter, AuditLog, Entry, NewEntry } from "../audit.ts";
import { asBound, type Database } from "../database.ts";
import { keyOf } from "../records/tables.ts";
import { bufferOf, columnsOf, linkIn, rowOf, textOf, type Bytes, type Link } from "./row.ts";
import { verifyChain } from "./verify.ts";

export function sqlAudit(database: Database): AuditLog {
  const { exclusively } = database;
  return {
    // Under the lock, so that two processes cannot both follow the same entry.
    append: (entry, key) =>
      exclusively((locked) =>
        append({ ...database, db: locked }, entry, key === undefined ? key : keyOf(key)),
      ),
    find: (filter) => find(database, filter),
    verify: (known) => verifyChain(database, known),
  };
}

async function append(
  { db, now, bytesOf }: Database,
  entry: NewEntry,
  key: string | undefined,
): Promise<void> {
  const rows = db.selectFrom("audit").select(["seq", bytesOf("hash").as("hash")]);
  if (key !== undefined && (await rows.where("key", "=", key).executeTakeFirst())) return;
  const last = await rows.orderBy("seq", "desc").limit(1).executeTakeFirst();
  const { time } = await db.selectNoFrom(now().as("time")).executeTakeFirstOrThrow();
  const link = {
    ...entry,
    seq: (last?.seq ?? 0) + 1,
    at: new Date(time).toISOString(),
    detail: storable(entry.detail),
    key,
    previous: last && bufferOf(last.hash).toString(),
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

async function find({ db, bytesOf }: Database, filter: AuditFilter): Promise<Entry[]> {
  const { pull, since, until, before, limit } = filter;
  if (pull !== undefined && !Number.isSafeInteger(pull)) return [];
  let query = db
    .selectFrom("audit")
    .select(["seq", bytesOf("entry").as("entry"), bytesOf("hash").as("hash")])
    .where((eb) => eb.and(columnsOf(filter)));
  if (since !== undefined) query = query.where("at", ">=", asBound(since));
  if (until !== undefined) query = query.where("at", "<", asBound(until));
  if (before !== undefined) query = query.where("seq", "<", asBound(before));
  return (await query.orderBy("seq", "desc").limit(limit).execute()).map(entryIn);
}

function entryIn({ seq, entry, hash }: Readonly<{ seq: number; entry: Bytes; hash: Bytes }>): Entry {
  const link = linkIn(bufferOf(entry).toString());
  if (link) return { ...link, hash: bufferOf(hash).toString() };
  throw new Failure(
    `Entry ${seq} of the audit log cannot be read. Run "docnerd audit verify", and compare with a backup.`,
  );
}
