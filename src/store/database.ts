import { sql, type Generated, type Kysely, type RawBuilder } from "kysely";
import type { AuditRow } from "./audit/row.ts";
import type { RecordTables } from "./records/tables.ts";

export const DAY_MS = 24 * 60 * 60 * 1000;

/**
 * A job is stored as `new`, which takes no lock, and then joins its lane `behind` any others. The one
 * at the head of a lane is `ready` or `running`, so finding work never reads through a long lane.
 */
export type JobState = "new" | "behind" | "ready" | "running" | "finished";

/** Times are milliseconds since 1970. */
export interface Tables extends RecordTables {
  docnerd_migrations: { version: number; applied_at: number };
  jobs: {
    seq: Generated<number>;
    id: string;
    installation: number;
    repository: string;
    lane: string;
    task: string;
    state: Generated<JobState>;
    attempts: Generated<number>;
    /** Grows with every claim, so it tells the present holder from an earlier one. */
    starts: Generated<number>;
    run_at: Generated<number>;
    lease_until: number | null;
    created_at: number;
    started_at: number | null;
    finished_at: number | null;
    outcome: string | null;
  };
  /** The installation with the lowest turn was served longest ago. */
  turns: { installation: number; turn: Generated<number> };
  blobs: {
    installation: number;
    repository: string;
    id: string;
    size: number;
    used_at: number;
    bytes: Uint8Array | ArrayBuffer;
  };
  replies: { job: string; key: string; reply: string };
  totals: { name: string; label: string; value: number };
  model_slots: { id: string; lease_until: number };
  audit: AuditRow;
}

export type Db = Kysely<Tables>;

/** All that differs between SQLite and PostgreSQL. */
export interface Database {
  readonly db: Db;
  readonly types: {
    readonly serialKey: string;
    readonly bytes: string;
    /** The statements that make the audit table refuse all but new rows. */
    readonly appendOnly: readonly string[];
  };
  /** A text or integer column, as the bytes of its text. */
  readonly bytesOf: (column: string) => RawBuilder<Uint8Array | ArrayBuffer | null>;
  /** The database's clock, so that machines whose own clocks differ agree on a lease. */
  readonly now: (plusMs?: number) => RawBuilder<number>;
  /** A transaction that no other exclusive one overlaps, in any process. */
  readonly exclusively: <Result>(change: (db: Db) => Promise<Result>) => Promise<Result>;
  readonly close: () => Promise<void>;
}

export async function ping(db: Db): Promise<void> {
  await sql`select 1 from jobs limit 1`.execute(db);
}

/** For `<` and `>=` on a whole column. PostgreSQL refuses to compare one with a fraction or a huge number. */
export function asBound(value: number): number {
  return Math.max(Number.MIN_SAFE_INTEGER, Math.min(Math.ceil(value), Number.MAX_SAFE_INTEGER));
}

/** Both databases bound the parameters of one statement. */
export const ROWS_PER_STATEMENT = 200;

export function* inBatches<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += ROWS_PER_STATEMENT)
    yield items.slice(start, start + ROWS_PER_STATEMENT);
}
