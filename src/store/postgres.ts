import { Kysely, PostgresDialect, sql } from "kysely";
import pg from "pg";
import type { Logger } from "pino";
import { POSTGRES_APPEND_ONLY } from "./audit/migration.ts";
import type { Database, Tables } from "./database.ts";
import { migrate } from "./migrations.ts";

/** "docN" in ASCII. Advisory locks are per database. */
const LOCK = 0x646f634e;

export function poolConfig(url: string): {
  connectionString: string;
  connectionTimeoutMillis: number;
  keepAlive: boolean;
} {
  return { connectionString: url, connectionTimeoutMillis: 5000, keepAlive: true };
}

export async function openPostgres(url: string, log: Pick<Logger, "warn">): Promise<Database> {
  const database = connectPostgres(url, log);
  try {
    await migrate(database);
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** The database as it stands, with or without a store in it. */
export function connectPostgres(url: string, log: Pick<Logger, "warn">): Database {
  const pool = createPool(url, log);
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
  return {
    db,
    types: {
      serialKey: "bigint generated always as identity primary key",
      bytes: "bytea",
      appendOnly: POSTGRES_APPEND_ONLY,
    },
    bytesOf: (column) => sql`convert_to(${sql.ref(column)}::text, 'UTF8')`,
    now: (plusMs = 0) =>
      sql<number>`((extract(epoch from statement_timestamp()) * 1000)::bigint + ${Math.round(plusMs)})`,
    exclusively: (change) =>
      db.transaction().execute(async (locked) => {
        // Without the timeout, a machine that froze while holding the lock would stop all the others.
        await sql`select set_config('idle_in_transaction_session_timeout', '10s', true),
          pg_advisory_xact_lock(${LOCK})`.execute(locked);
        return change(locked);
      }),
    close: () => db.destroy(),
  };
}

function createPool(url: string, log: Pick<Logger, "warn">): pg.Pool {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({ ...poolConfig(url), types });
  // An `error` event that nobody hears ends the process. The pool only repeats those of idle clients.
  pool.on("error", () => undefined);
  pool.on("connect", (client) => {
    client.on("error", (error) => {
      log.warn(`Lost a connection to PostgreSQL: ${error.message}`);
    });
  });
  return pool;
}
