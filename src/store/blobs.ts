import { sql } from "kysely";
import type { BlobCache } from "../github/blob-cache.ts";
import { fullName, type RepoName } from "../github/github.ts";
import { inBatches, type Database, type Db } from "./database.ts";

const MAX_BYTES = 1024 ** 3;
/** Noting every use would turn each read of a site into a write of it. */
const USE_NOTED_EVERY_MS = 60 * 60 * 1000;

export function storedBlobs({ db, now }: Database, installation: number): BlobCache {
  const keyOf = (repo: RepoName) => ({ installation, repository: fullName(repo).toLowerCase() });
  return {
    async get(repo, ids) {
      const found = new Map<string, Uint8Array>();
      for (const batch of inBatches(ids)) {
        const rows = await db
          .selectFrom("blobs")
          .select(["id", "bytes"])
          .where((eb) => eb.and(keyOf(repo)))
          .where("id", "in", batch)
          .execute();
        if (rows.length === 0) continue;
        for (const { id, bytes } of rows) found.set(id, new Uint8Array(bytes));
        await db
          .updateTable("blobs")
          .set({ used_at: now() })
          .where((eb) => eb.and(keyOf(repo)))
          .where("id", "in", batch)
          .where("used_at", "<", now(-USE_NOTED_EVERY_MS))
          .execute();
      }
      return found;
    },
    async put(repo, blobs) {
      // In one order, so that two runs which store the same site cannot deadlock.
      for (const batch of inBatches([...blobs].sort(([a], [b]) => a.localeCompare(b)))) {
        const rows = batch.map(([id, bytes]) => ({
          ...keyOf(repo),
          id,
          size: bytes.length,
          used_at: now(),
          bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
        }));
        await db
          .insertInto("blobs")
          .values(rows)
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
    },
  };
}

export async function pruneBlobs(db: Db, unusedSince: number): Promise<void> {
  await db.deleteFrom("blobs").where("used_at", "<", unusedSince).execute();
  await sql`delete from blobs where (installation, repository, id) in (
    select installation, repository, id from (
      select installation, repository, id,
        sum(size) over (order by used_at desc, installation, repository, id) as held
      from blobs
    ) as newest_first where held > ${MAX_BYTES}
  )`.execute(db);
}
