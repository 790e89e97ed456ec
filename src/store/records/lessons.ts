import { sql } from "kysely";
import { z } from "zod";
import type { Lesson } from "../../ranking/lesson.ts";
import { inBatches, type Database, type Db } from "../database.ts";
import type { Records } from "../records.ts";
import { keyOf } from "./tables.ts";

const KEPT = 2000;

const storedLesson: z.ZodType<Lesson> = z.object({
  pull: z.number(),
  page: z.string(),
  kind: z.enum(["wrong", "missed", "kept", "added", "dropped"]),
  files: z.array(z.string()),
});

export function storedLessons({ db, exclusively }: Database): Records["lessons"] {
  return {
    add: ({ installation, repository }, lessons) =>
      exclusively(async (locked) => {
        const latest = new Map(lessons.map((lesson) => [keyOfLesson(lesson), JSON.stringify(lesson)]));
        for (const batch of inBatches([...latest])) {
          const keys = batch.map(([key]) => key);
          // An update would leave the new lesson in the old one's place in the order.
          await locked
            .deleteFrom("lessons")
            .where("repository", "=", repository)
            .where("key", "in", keys)
            .execute();
          await locked
            .insertInto("lessons")
            .values(batch.map(([key, lesson]) => ({ installation, repository, key, lesson })))
            .execute();
        }
      }),
    async of(repository) {
      const rows = await db
        .selectFrom("lessons")
        .select("lesson")
        .where("repository", "=", repository)
        .orderBy("seq", "desc")
        .limit(KEPT)
        .execute();
      return rows.map(({ lesson }) => storedLesson.parse(JSON.parse(lesson)));
    },
  };
}

function keyOfLesson({ pull, page, kind }: Lesson): string {
  return keyOf(pull, page, kind === "wrong" || kind === "missed" ? "comment" : "merge");
}

export async function pruneLessons(db: Db): Promise<void> {
  await sql`delete from lessons where seq in (
    select seq from (
      select seq, row_number() over (partition by repository order by seq desc) as place from lessons
    ) as newest_first where place > ${KEPT}
  )`.execute(db);
}
