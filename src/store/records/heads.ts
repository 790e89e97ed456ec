import type { Database } from "../database.ts";
import type { Records } from "../records.ts";

export function storedHeads({ db, now }: Database): Records["heads"] {
  return {
    async add({ installation, repository }, sha, pull) {
      const latest = { installation, written_at: now() };
      await db
        .insertInto("heads")
        .values({ repository, sha, pull, ...latest })
        .onConflict((conflict) => conflict.columns(["repository", "sha", "pull"]).doUpdateSet(latest))
        .execute();
    },
    async pullsAt(repository, sha) {
      const rows = await db
        .selectFrom("heads")
        .select("pull")
        .where((eb) => eb.and({ repository, sha }))
        .orderBy("pull")
        .execute();
      return rows.map(({ pull }) => pull);
    },
  };
}
