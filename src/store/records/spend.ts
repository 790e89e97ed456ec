import { sql } from "kysely";
import { DAY_MS, type Database, type Db } from "../database.ts";
import type { Records } from "../records.ts";

export function storedSpend({ db }: Database): Records["spend"] {
  return {
    async add({ repository }, dollars) {
      await db
        .insertInto("spend")
        .values({ repository, day: Math.floor(Date.now() / DAY_MS) * DAY_MS, dollars })
        .onConflict((conflict) =>
          conflict
            .columns(["repository", "day"])
            .doUpdateSet((eb) => ({ dollars: eb("spend.dollars", "+", dollars) })),
        )
        .execute();
    },
  };
}

export async function spentThisMonth(db: Db, repository: string): Promise<number> {
  const today = new Date();
  const { dollars } = await db
    .selectFrom("spend")
    .select(sql<number>`coalesce(sum(dollars), 0)`.as("dollars"))
    .where("repository", "=", repository)
    .where("day", ">=", Date.UTC(today.getUTCFullYear(), today.getUTCMonth()))
    .executeTakeFirstOrThrow();
  return dollars;
}
