import { setImmediate } from "node:timers/promises";
import { ping, ROWS_PER_STATEMENT, type Database } from "../store/database.ts";
import type { NewJob } from "./queue.ts";

interface Arrival {
  readonly row: Omit<NewJob, "task"> & { readonly task: string };
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

export interface Intake {
  readonly add: (job: NewJob) => Promise<void>;
  /** Resolves once every job given so far is stored or refused. */
  readonly flushed: () => Promise<void>;
}

/** Stores jobs in the order that they came. Those that arrive together share one wait for the disk. */
export function createIntake({ db, now }: Database, onStored: () => void): Intake {
  const arrivals: Arrival[] = [];
  let flushing: Promise<void> | undefined;

  async function store(batch: readonly Arrival[]): Promise<void> {
    try {
      await db
        .insertInto("jobs")
        .values(batch.map(({ row }) => ({ ...row, created_at: now() })))
        .onConflict((conflict) => conflict.column("id").doNothing())
        .execute();
      for (const { resolve } of batch) resolve();
    } catch (error) {
      // One job that the database refuses must not take the others with it.
      if (batch.length > 1 && (await isReachable())) for (const one of batch) await store([one]);
      else for (const { reject } of batch) reject(error);
    }
  }

  function isReachable(): Promise<boolean> {
    return ping(db).then(
      () => true,
      () => false,
    );
  }

  async function flush(): Promise<void> {
    while (arrivals.length > 0) {
      await setImmediate();
      await store(arrivals.splice(0, ROWS_PER_STATEMENT));
      onStored();
    }
    flushing = undefined;
  }

  return {
    add: ({ id, installation, repository, lane, task }) =>
      new Promise((resolve, reject) => {
        const row = { id, installation, repository, lane, task: JSON.stringify(task ?? null) };
        arrivals.push({ row, resolve, reject });
        flushing ??= flush();
      }),
    flushed: () => flushing ?? Promise.resolve(),
  };
}
