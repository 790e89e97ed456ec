import { accessSync, constants, existsSync, statSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import Libsql from "libsql";
import pg from "pg";
import { z } from "zod";
import { Failure, messageOf } from "../../failure.ts";
import { migrate } from "../../store/migrations.ts";
import { poolConfig } from "../../store/postgres.ts";
import { openSqlite } from "../../store/sqlite.ts";
import type { ServerOptions } from "../options.ts";
import { QUICK_MS } from "./credentials.ts";
import { ok, type Result } from "./result.ts";

/** An `@` past the host means that the password was cut short, and an error could quote the rest of it. */
const POSTGRES_URL = /^postgres(ql)?:\/\/[^/?#]*([/?#][^@]*)?$/;
const VERSION = "select coalesce(max(version), 0) as version from docnerd_migrations";
const Versioned = z.object({ version: z.number() });

/** Only looks. Opening the store as the server does would create or migrate it. */
export async function checkStore({ dataDir, databaseUrl }: ServerOptions): Promise<Result> {
  const version = databaseUrl ? await postgresVersion(databaseUrl) : sqliteVersion(resolve(dataDir));
  const store = databaseUrl ? "PostgreSQL" : `SQLite in ${resolve(dataDir)}`;
  if (version === 0) return ok(`${store} is writable. The server sets it up at its first start.`);
  await requireReadable(version);
  return ok(`${store} is writable, and this version reads it.`);
}

/** Zero for a store that is yet to be made. */
function sqliteVersion(dataDir: string): number {
  const path = join(dataDir, "docnerd.db");
  let file: Libsql.Database | undefined;
  try {
    requireWritableFolder(dataDir);
    if (!existsSync(path)) return 0;
    accessSync(path, constants.R_OK | constants.W_OK);
    file = new Libsql(path);
    file.exec(`pragma busy_timeout = ${QUICK_MS}`);
    const isSetUp =
      file.prepare("select 1 from sqlite_master where name = 'docnerd_migrations'").all().length > 0;
    return isSetUp ? Versioned.parse(file.prepare(VERSION).all()[0]).version : 0;
  } catch (error) {
    throw new Failure(
      `Cannot use the store in "${dataDir}" (${messageOf(error)}). Point DOCNERD_DATA_DIR at a folder that docNerd may write to, or restore docnerd.db from a backup if it is damaged.`,
    );
  } finally {
    file?.close();
  }
}

/** One that does not exist is as writable as the folder that it would be made in. */
function requireWritableFolder(path: string): void {
  if (!existsSync(path) && dirname(path) !== path) requireWritableFolder(dirname(path));
  else if (statSync(path).isDirectory()) accessSync(path, constants.W_OK | constants.X_OK);
  else throw new Error(`${path} is not a folder`);
}

async function postgresVersion(url: string): Promise<number> {
  if (!POSTGRES_URL.test(url)) {
    throw new Failure(
      "DATABASE_URL is not a PostgreSQL URL. Write it as postgres://USER:PASSWORD@HOST:5432/DATABASE, with special characters percent-encoded, or unset it to use the embedded store.",
    );
  }
  const pool = new pg.Pool({ ...poolConfig(url), query_timeout: QUICK_MS }).on("error", () => undefined);
  try {
    const { rows } = await pool.query<{ is_set_up: boolean; is_writable: boolean | null }>(
      `select to_regclass('docnerd_migrations') is not null as is_set_up,
        current_setting('transaction_read_only') = 'off'
          and has_schema_privilege(current_schema(), 'create')
          and coalesce(
            has_table_privilege(to_regclass('jobs'), 'insert'),
            has_database_privilege(current_database(), 'create')
          ) as is_writable`,
    );
    if (!rows[0]?.is_writable) throw new Error("its user may not write there");
    return rows[0].is_set_up ? Versioned.parse((await pool.query(VERSION)).rows[0]).version : 0;
  } catch (error) {
    const reason = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    throw new Failure(
      `Cannot use the PostgreSQL database in DATABASE_URL (${reason}). Check that the server is running, that the URL is right, and that its user may create tables and a schema.`,
    );
  } finally {
    await pool.end();
  }
}

/** Lets the server's own migration judge the version, on a scratch store that claims to have it. */
async function requireReadable(version: number): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "docnerd-doctor-"));
  const scratch = await openSqlite(folder);
  try {
    await scratch.db.replaceInto("docnerd_migrations").values({ version, applied_at: 0 }).execute();
    await migrate(scratch);
  } finally {
    await scratch.close();
    await rm(folder, { recursive: true, force: true });
  }
}
