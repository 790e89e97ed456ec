import { accessSync, constants, existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { sql } from "kysely";
import { pino } from "pino";
import { Failure, messageOf } from "../../failure.ts";
import type { Db } from "../../store/database.ts";
import { readableVersion } from "../../store/migrations.ts";
import { checkPostgresUrl, postgresFailure } from "../../store/postgres-url.ts";
import { connectPostgres } from "../../store/postgres.ts";
import { readSqlite } from "../../store/sqlite.ts";
import type { ServerOptions } from "../options.ts";
import { QUICK_MS } from "./credentials.ts";
import { ok, type Result } from "./result.ts";

/** Only looks. Opening the store as the server does would create or migrate it. */
export async function checkStore({ dataDir, databaseUrl }: ServerOptions): Promise<Result> {
  const version = await (databaseUrl ? postgresVersion(databaseUrl) : sqliteVersion(resolve(dataDir)));
  const store = databaseUrl ? "PostgreSQL" : `SQLite in ${resolve(dataDir)}`;
  return version === 0
    ? ok(`${store} is writable. The server sets it up at its first start.`)
    : ok(`${store} is writable, and this version reads it.`);
}

/** Zero for a store that is yet to be made. */
async function versionOf(db: Db): Promise<number> {
  const tables = await db.introspection.getTables();
  return tables.some(({ name }) => name === "docnerd_migrations") ? readableVersion(db) : 0;
}

async function sqliteVersion(dataDir: string): Promise<number> {
  try {
    requireWritableFolder(dataDir);
    const database = readSqlite(dataDir);
    if (!database) return 0;
    try {
      for (const file of readdirSync(dataDir).filter((name) => name.startsWith("docnerd.db")))
        accessSync(join(dataDir, file), constants.W_OK);
      return await versionOf(database.db);
    } finally {
      await database.close();
    }
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(
      `Cannot use the store in "${dataDir}" (${messageOf(error)}). Point DOCNERD_DATA_DIR at a folder that docNerd may write to, or restore docnerd.db from a backup if it is damaged.`,
    );
  }
}

/** One that does not exist is as writable as the folder that it would be made in. */
function requireWritableFolder(path: string): void {
  if (!existsSync(path) && dirname(path) !== path) requireWritableFolder(dirname(path));
  else if (statSync(path).isDirectory()) accessSync(path, constants.W_OK | constants.X_OK);
  else throw new Error(`${path} is not a folder`);
}

async function postgresVersion(url: string): Promise<number> {
  checkPostgresUrl(url);
  const { db, close } = connectPostgres(url, pino({ level: "silent" }));
  try {
    return await db.transaction().execute(async (within) => {
      await sql`select set_config('statement_timeout', ${`${QUICK_MS}`}, true)`.execute(within);
      if (!(await mayWrite(within))) throw new Error("its user may not write there");
      return versionOf(within);
    });
  } catch (error) {
    throw postgresFailure(error, "create tables and a schema");
  } finally {
    await close();
  }
}

/** The server creates tables at any start, and the queue's schema at its first. */
async function mayWrite(db: Db): Promise<boolean> {
  const { rows } = await sql<{ may: boolean | null }>`
    select current_setting('transaction_read_only') = 'off'
      and has_schema_privilege(current_schema(), 'create')
      and coalesce(
        has_table_privilege(to_regclass('jobs'), 'insert'),
        has_database_privilege(current_database(), 'create')
      ) as may`.execute(db);
  return rows[0]?.may === true;
}
