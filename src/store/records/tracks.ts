import { z } from "zod";
import { inBatches, type Database, type Db } from "../database.ts";
import type { Track, Tracks } from "../records.ts";
import { setEnding } from "./endings.ts";
import { keyOf } from "./tables.ts";

const texts = z.array(z.string());
const storedTrack: z.ZodType<Track> = z.object({
  installation: z.number(),
  repository: z.string(),
  pull: z.number(),
  isRolling: z.boolean(),
  docs: z.string(),
  branch: z.string(),
  state: z.enum(["unopened", "open", "withdrawn", "closed", "merged"]),
  docsPull: z.object({ number: z.number(), url: z.string() }).optional(),
  awaitsSource: z.boolean(),
  guidance: texts,
  covers: z.array(z.object({ pull: z.number(), commit: z.string(), pages: texts, releaseNote: texts })),
});

export function storedTracks(database: Database): Tracks {
  const { db, now } = database;
  const tracks = db.selectFrom("tracks").select("track");
  return {
    put: (track) =>
      db.transaction().execute(async (within) => {
        const seq = await replaceTrack({ db: within, now }, track);
        if (track.isRolling) await replaceCovers(within, seq, track);
      }),
    async ofSource(repository, pull) {
      const own = db
        .selectFrom("tracks")
        .select("seq")
        .where((eb) => eb.and({ repository, pull }));
      const covering = db
        .selectFrom("rolling_covers")
        .select("track as seq")
        .where((eb) => eb.and({ repository, pull }));
      const rows = await tracks.where("seq", "in", own.unionAll(covering)).orderBy("seq").execute();
      return rows.map(trackIn);
    },
    async ofDocsPull(docs, number) {
      const row = await tracks
        .where((eb) => eb.and({ docs, docs_pull: number }))
        .orderBy("seq", "desc")
        .executeTakeFirst();
      return row && trackIn(row);
    },
    async onto(docs, branch) {
      const rows = await tracks
        .where((eb) => eb.and({ docs, branch_key: keyOf(branch) }))
        .where("state", "in", ["unopened", "open"])
        .orderBy("seq")
        .execute();
      return rows.map(trackIn);
    },
    setEnding: (track, ending) => setEnding(database, track, ending),
  };
}

function trackIn(row: { readonly track: string }): Track {
  return storedTrack.parse(JSON.parse(row.track));
}

async function replaceTrack({ db, now }: Pick<Database, "db" | "now">, track: Track): Promise<number> {
  const { installation, repository, pull, branch, isRolling, docs, docsPull, state } = track;
  const latest = {
    installation,
    docs,
    docs_pull: docsPull?.number ?? null,
    state,
    written_at: now(),
    track: JSON.stringify(track),
  };
  const { seq } = await db
    .insertInto("tracks")
    .values({ repository, pull, branch_key: keyOf(branch), is_rolling: isRolling ? 1 : 0, ...latest })
    .onConflict((conflict) =>
      conflict.columns(["repository", "pull", "branch_key", "is_rolling"]).doUpdateSet(latest),
    )
    .returning("seq")
    .executeTakeFirstOrThrow();
  return seq;
}

async function replaceCovers(db: Db, seq: number, { repository, covers }: Track): Promise<void> {
  await db.deleteFrom("rolling_covers").where("track", "=", seq).execute();
  for (const batch of inBatches(covers)) {
    await db
      .insertInto("rolling_covers")
      .values(batch.map(({ pull }) => ({ track: seq, repository, pull })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}
