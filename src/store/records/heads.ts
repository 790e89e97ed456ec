import type { Database } from "../database.ts";
import type { Records } from "../records.ts";

export function storedHeads({ db, now }: Database): Records["heads"] {
  return {
    async add({ installation, repository }, sha, { pull, awaitsCi }) {
      const latest = { installation, awaits_ci: awaitsCi ? 1 : 0, written_at: now() } as const;
      await db
        .insertInto("heads")
        .values({ repository, sha, pull, ...latest })
        .onConflict((conflict) => conflict.columns(["repository", "sha", "pull"]).doUpdateSet(latest))
        .execute();
    },
    async pullsAt(repository, sha) {
      const rows = await db
        .selectFrom("heads")
        .select(["pull", "awaits_ci"])
        .where((eb) => eb.and({ repository, sha }))
        .orderBy("pull")
        .execute();
      return rows.map(({ pull, awaits_ci }) => ({ pull, awaitsCi: awaits_ci === 1 }));
    },
  };
}
