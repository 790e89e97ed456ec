import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { Kysely, sql, SqliteDialect, type SqliteDatabase, type SqliteStatement } from "kysely";
import Libsql from "libsql";
import { LRUCache } from "lru-cache";
import { backoffMs, pause } from "../backoff.ts";
import { Failure, messageOf } from "../failure.ts";
import { SQLITE_APPEND_ONLY } from "./audit/migration.ts";
import type { Database, Tables } from "./database.ts";
import { migrate } from "./migrations.ts";

const FILE = "docnerd.db";
const BUSY_TIMEOUT_MS = 5000;
const PREPARED_STATEMENTS = 200;
const WAL_RETRIES = 8;

export async function openSqlite(dataDir: string): Promise<Database> {
  let file: Libsql.Database | undefined;
  try {
    // The store holds private repositories' content.
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    file = new Libsql(join(dataDir, FILE));
    // GitHub sends nothing twice, so a commit has to outlast a power cut too.
    file.exec(`pragma busy_timeout = ${BUSY_TIMEOUT_MS}; pragma synchronous = full`);
    file.exec("pragma foreign_keys = on");
    const database = databaseOver(file);
    await migrate(database);
    await switchToWal(file);
    return database;
  } catch (error) {
    file?.close();
    if (error instanceof Failure) throw error;
    throw new Failure(
      `Cannot open the store in "${dataDir}": ${messageOf(error)}. Point DOCNERD_DATA_DIR at a folder ` +
        "that docNerd may write to, or restore docnerd.db from a backup if it is damaged.",
      { cause: error },
    );
  }
}

/** The store as it stands, if there is one. It refuses writes. */
export function readSqlite(dataDir: string): Database | undefined {
  const path = join(dataDir, FILE);
  if (!existsSync(path)) return undefined;
  const file = new Libsql(path);
  file.exec(`pragma busy_timeout = ${BUSY_TIMEOUT_MS}; pragma query_only = on`);
  const database = databaseOver(file);
  // A checkpoint would make the server's writes wait.
  return { ...database, close: () => database.db.destroy() };
}

function databaseOver(file: Libsql.Database): Database {
  const db = new Kysely<Tables>({ dialect: new SqliteDialect({ database: withPreparedStatements(file) }) });
  return {
    db,
    types: { serialKey: "integer primary key", bytes: "blob", appendOnly: SQLITE_APPEND_ONLY },
    // Any column can be given a blob, which equals no text. So it reads as a byte that no text has.
    bytesOf: (column) =>
      sql`iif(typeof(${sql.ref(column)}) = 'blob', x'ff', cast(${sql.ref(column)} as blob))`,
    now: (plusMs = 0) => sql<number>`${Math.round(Date.now() + plusMs)}`,
    exclusively: (change) => db.transaction().execute(change),
    async close() {
      // libsql closes the file only once its statements are collected. This leaves it whole for a copy.
      await sql`pragma wal_checkpoint(truncate)`.execute(db);
      await db.destroy();
    },
  };
}

function withPreparedStatements(file: Libsql.Database): SqliteDatabase {
  const statements = new LRUCache<string, SqliteStatement>({
    max: PREPARED_STATEMENTS,
    // A plain `begin` takes the write lock late, and then fails at once if another process has written.
    memoMethod: (text) => file.prepare(text === "begin" ? "begin immediate" : text),
  });
  return {
    prepare: (text) => statements.memo(text),
    get inTransaction() {
      return file.inTransaction;
    },
    close() {
      statements.clear();
      file.close();
    },
  };
}

/** This one statement ignores the busy timeout, so processes that start together have to try again. */
async function switchToWal(file: Libsql.Database): Promise<void> {
  for (let retries = 0; ; retries++) {
    try {
      file.exec("pragma journal_mode = wal");
      return;
    } catch (error) {
      if (retries === WAL_RETRIES) throw error;
      await pause(backoffMs(10, retries), undefined);
    }
  }
}
