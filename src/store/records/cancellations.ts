import type { Database } from "../database.ts";
import type { Records } from "../records.ts";

export function storedCancellations({ db, now }: Database): Records["cancellations"] {
  return {
    async add({ installation, repository }, pull, comment) {
      const latest = { installation, comment, written_at: now() };
      await db
        .insertInto("cancellations")
        .values({ repository, pull, ...latest })
        .onConflict((conflict) =>
          conflict
            .columns(["repository", "pull"])
            .doUpdateSet(latest)
            .where("cancellations.comment", "<", comment),
        )
        .execute();
    },
    async latest(repository, pull) {
      const row = await db
        .selectFrom("cancellations")
        .select("comment")
        .where((eb) => eb.and({ repository, pull }))
        .executeTakeFirst();
      return row?.comment ?? 0;
    },
  };
}
