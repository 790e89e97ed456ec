import { randomUUID } from "node:crypto";
import { backoffMs, pause } from "../backoff.ts";
import type { Database } from "./database.ts";
import { keepLease, LEASE_MS } from "./lease.ts";
import type { Store } from "./store.ts";

type WithSlot = Store["withModelSlot"];

const POLL_MS = 200;

/** First come, first served, within one process. */
export function memorySlots(): WithSlot {
  const waiting = new Set<{ readonly limit: number; readonly admit: () => void }>();
  let running = 0;

  function admitWaiting(): void {
    for (const waiter of waiting) {
      if (running >= waiter.limit) return;
      waiting.delete(waiter);
      running++;
      waiter.admit();
    }
  }

  function enter(limit: number, signal: AbortSignal | undefined): Promise<boolean> {
    return new Promise((resolve) => {
      const waiter = { limit, admit };
      function admit(): void {
        signal?.removeEventListener("abort", leave);
        resolve(true);
      }
      function leave(): void {
        waiting.delete(waiter);
        resolve(false);
        admitWaiting();
      }
      signal?.addEventListener("abort", leave, { once: true });
      waiting.add(waiter);
      admitWaiting();
    });
  }

  return async (limit, signal, call) => {
    signal?.throwIfAborted();
    if (!(await enter(limit, signal))) signal?.throwIfAborted();
    try {
      return await call();
    } finally {
      running--;
      admitWaiting();
    }
  };
}

/** Slots as leased rows. Callers line up in memory first, so that at most `limit` of them poll. */
export function leasedSlots(database: Database): WithSlot {
  const { db, now } = database;
  const inThisProcess = memorySlots();

  async function renew(id: string): Promise<boolean> {
    await db
      .updateTable("model_slots")
      .set({ lease_until: now(LEASE_MS) })
      .where("id", "=", id)
      .execute();
    // A call under way goes on even if its row has lapsed: ending it would waste what it has cost.
    return true;
  }

  return (limit, signal, call) =>
    inThisProcess(limit, signal, async () => {
      const id = randomUUID();
      while (!(await takeSlot(database, id, limit))) await pause(backoffMs(POLL_MS, 0), signal);
      const stopRenewing = keepLease(() => renew(id), ignore);
      try {
        return await call();
      } finally {
        stopRenewing();
        // A reply that was paid for is worth more than a row which lapses by itself.
        await db.deleteFrom("model_slots").where("id", "=", id).execute().catch(ignore);
      }
    });
}

function takeSlot({ exclusively, now }: Database, id: string, limit: number): Promise<boolean> {
  return exclusively(async (db) => {
    await db.deleteFrom("model_slots").where("lease_until", "<", now()).execute();
    const taken = await db.selectFrom("model_slots").select("id").execute();
    if (taken.length >= limit) return false;
    await db
      .insertInto("model_slots")
      .values({ id, lease_until: now(LEASE_MS) })
      .execute();
    return true;
  });
}

const ignore = (): undefined => undefined;
