import type { Logger } from "pino";
import type { Database } from "../store/database.ts";
import { leasedSlots, memorySlots } from "../store/model-slots.ts";
import { checkPostgresUrl, postgresFailure } from "../store/postgres-url.ts";
import { sqlStore } from "../store/sql-store.ts";
import type { Store } from "../store/store.ts";
import { localDispatcher, type Dispatcher } from "./dispatcher.ts";
import type { Queue } from "./queue.ts";
import { SqlQueue } from "./sql-queue.ts";

type Log = Pick<Logger, "warn">;

export interface Backend {
  readonly store: Store;
  readonly queue: Queue;
  /** Stops the queue first. */
  close(): Promise<void>;
}

interface Parts {
  readonly database: Database;
  readonly dispatcher: Dispatcher;
  readonly slots: Store["withModelSlot"];
}

/** SQLite in `dataDir`, unless `databaseUrl` names a PostgreSQL database. Only the one in use is loaded. */
export async function openBackend(options: {
  readonly dataDir: string;
  readonly databaseUrl?: string | undefined;
  readonly log: Log;
}): Promise<Backend> {
  const { dataDir, databaseUrl, log } = options;
  const { database, dispatcher, slots } = await (databaseUrl ? shared(databaseUrl, log) : embedded(dataDir));
  const queue = new SqlQueue(database, dispatcher, log);
  let closing: Promise<void> | undefined;

  async function close(): Promise<void> {
    await queue.stop();
    await dispatcher.close();
    await database.close();
  }

  return { store: sqlStore(database, slots), queue, close: () => (closing ??= close()) };
}

async function embedded(dataDir: string): Promise<Parts> {
  const { openSqlite } = await import("../store/sqlite.ts");
  return { database: await openSqlite(dataDir), dispatcher: localDispatcher(dataDir), slots: memorySlots() };
}

async function shared(url: string, log: Log): Promise<Parts> {
  checkPostgresUrl(url);
  const { openPostgres } = await import("../store/postgres.ts");
  const { bullmqDispatcher } = await import("./bullmq.ts");
  let database: Database | undefined;
  try {
    database = await openPostgres(url, log);
    return { database, dispatcher: await bullmqDispatcher(url, log), slots: leasedSlots(database) };
  } catch (error) {
    await database?.close();
    throw postgresFailure(error, "create tables and a schema");
  }
}
