import { sql } from "kysely";
import { Failure } from "../failure.ts";
import { createAuditTable } from "./audit/migration.ts";
import type { Database, Db } from "./database.ts";
import { createRecordTables } from "./records/migration.ts";

type Migration = (types: Database["types"]) => readonly string[];

/** A migration's number is its place here, from 1. A released one never changes: add another. */
const MIGRATIONS: readonly Migration[] = [
  ({ serialKey, bytes }) => [
    `create table jobs (
      seq ${serialKey},
      id text not null unique,
      installation bigint not null,
      repository text not null,
      lane text not null,
      task text not null,
      state text not null default 'new',
      attempts integer not null default 0,
      starts integer not null default 0,
      run_at bigint not null default 0,
      lease_until bigint,
      created_at bigint not null,
      started_at bigint,
      finished_at bigint,
      outcome text
    )`,
    "create index jobs_by_state on jobs (state, installation, seq)",
    "create index jobs_behind on jobs (lane, seq) where state = 'behind'",
    "create unique index jobs_at_head on jobs (lane) where state in ('ready', 'running')",
    "create table turns (installation bigint primary key, turn bigint not null default 0)",
    `create table blobs (
      installation bigint not null,
      repository text not null,
      id text not null,
      size bigint not null,
      used_at bigint not null,
      bytes ${bytes} not null,
      primary key (installation, repository, id)
    )`,
    "create table replies (job text not null, key text not null, reply text not null, primary key (job, key))",
    `create table totals (
      name text not null,
      label text not null,
      value double precision not null,
      primary key (name, label)
    )`,
    "create table model_slots (id text primary key, lease_until bigint not null)",
  ],
  (types) => [
    "create index jobs_unfinished on jobs (lane, seq) where state in ('new', 'behind', 'ready', 'running')",
    ...createRecordTables(types),
  ],
  createAuditTable,
];

/** All or nothing, and one process at a time. A store from a newer version is refused before any write. */
export async function migrate({ exclusively, types, now }: Database): Promise<void> {
  await exclusively(async (db) => {
    await sql`create table if not exists docnerd_migrations (
      version integer primary key,
      applied_at bigint not null
    )`.execute(db);
    const applied = await readableVersion(db);
    for (const [index, migration] of MIGRATIONS.entries()) {
      if (index < applied) continue;
      for (const statement of migration(types)) await sql.raw(statement).execute(db);
      await db
        .insertInto("docnerd_migrations")
        .values({ version: index + 1, applied_at: now() })
        .execute();
    }
  });
}

export async function readableVersion(db: Db): Promise<number> {
  const latest = await db
    .selectFrom("docnerd_migrations")
    .select("version")
    .orderBy("version", "desc")
    .executeTakeFirst();
  const version = latest?.version ?? 0;
  if (version <= MIGRATIONS.length) return version;
  throw new Failure(
    `The store was written by a newer docNerd: its schema is version ${version}, and this one reads up to ` +
      `${MIGRATIONS.length}. Nothing was changed. Upgrade docNerd, or restore a backup from before the upgrade.`,
  );
}
