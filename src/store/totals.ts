import type { Db } from "./database.ts";
import type { Total } from "./store.ts";

/** Call it within a transaction. Rows are locked in one order, so that two callers cannot deadlock. */
export async function addTotals(db: Db, amounts: readonly Total[]): Promise<void> {
  const ordered = amounts.toSorted((a, b) => a.name.localeCompare(b.name) || a.label.localeCompare(b.label));
  for (const { name, label, value } of ordered) {
    await db
      .insertInto("totals")
      .values({ name, label, value })
      .onConflict((conflict) =>
        conflict.columns(["name", "label"]).doUpdateSet((eb) => ({ value: eb("totals.value", "+", value) })),
      )
      .execute();
  }
}
