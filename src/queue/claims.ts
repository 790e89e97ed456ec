import { setImmediate } from "node:timers/promises";
import { sql, type RawBuilder, type Selectable } from "kysely";
import type { Database, Db, Tables } from "../store/database.ts";
import { finish, lineUp } from "../store/lanes.ts";
import { LEASE_MS } from "../store/lease.ts";
import type { Ending, Job, NewJob } from "./queue.ts";

const MAX_ATTEMPTS = 20;

/** The right to run a job. Once the job is claimed again, nothing done with this one has any effect. */
export interface Claim {
  readonly job: Job;
  readonly start: number;
}

export async function claimNext({ exclusively, now }: Database): Promise<Claim | undefined> {
  for (;;) {
    const claim = await exclusively(async (db) =>
      (await lineUp(db)) ? claimFairest({ db, now }) : "not-lined-up",
    );
    if (claim !== "not-lined-up") return claim;
    await setImmediate();
  }
}

async function claimFairest({ db, now }: Pick<Database, "db" | "now">): Promise<Claim | undefined> {
  const row = await db
    .updateTable("jobs")
    .set({
      state: "running",
      attempts: sql`attempts + 1`,
      starts: sql`starts + 1`,
      started_at: sql`coalesce(started_at, ${now()})`,
      lease_until: now(LEASE_MS),
    })
    .where("seq", "=", fairest(now()))
    .returningAll()
    .executeTakeFirst();
  if (!row) return undefined;
  await sendToBack(db, row.installation);
  return { job: { ...jobIn(row), attempt: row.attempts, isResumed: row.starts > 1 }, start: row.starts };
}

export function jobIn({ id, installation, repository, lane, task }: Selectable<Tables["jobs"]>): NewJob {
  return { id, installation, repository, lane, task: JSON.parse(task) };
}

/** The oldest due job of the installation that has the fewest running, and then has waited longest. */
function fairest(now: RawBuilder<number>): RawBuilder<number> {
  return sql<number>`(
    select due from (
      select turn,
        (select seq from jobs where state = 'ready' and installation = turns.installation and run_at <= ${now}
          order by seq limit 1) as due,
        (select count(*) from jobs where state = 'running' and installation = turns.installation) as running
      from turns
    ) as rota where due is not null order by running, turn, due limit 1
  )`;
}

async function sendToBack(db: Db, installation: number): Promise<void> {
  await db
    .updateTable("turns")
    .set({ turn: sql`(select max(turn) + 1 from turns)` })
    .where("installation", "=", installation)
    .execute();
}

function isHeld({ job, start }: Claim): RawBuilder<boolean> {
  return sql<boolean>`id = ${job.id} and starts = ${start} and state = 'running'`;
}

export async function renew({ db, now }: Database, claim: Claim): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("jobs")
    .set({ lease_until: now(LEASE_MS) })
    .where(isHeld(claim))
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0;
}

export function settle({ exclusively, now }: Database, claim: Claim, ending: Ending): Promise<void> {
  return exclusively(async (db) => {
    if (ending.kind === "finished") return finish({ db, now }, isHeld(claim), ending.outcome);
    const attempts = claim.job.attempt - (ending.isFree ? 1 : 0);
    if (attempts >= MAX_ATTEMPTS) return finish({ db, now }, isHeld(claim), "failed");
    const delayMs = ending.at.getTime() - Date.now();
    await db
      .updateTable("jobs")
      .set({ state: "ready", attempts, run_at: delayMs > 0 ? now(delayMs) : 0, lease_until: null })
      .where(isHeld(claim))
      .execute();
  });
}

/** Takes jobs back from workers that died. Those in `alive` are known to be running, if late to say so. */
export async function reclaimLapsed(
  { db, exclusively, now }: Database,
  alive: ReadonlySet<string>,
): Promise<void> {
  const hasLapsed = sql<boolean>`state = 'running' and lease_until < ${now()}`;
  const lapsed = await db.selectFrom("jobs").select("id").where(hasLapsed).execute();
  for (const { id } of lapsed.filter((job) => !alive.has(job.id))) {
    const isThisOne = sql<boolean>`id = ${id} and ${hasLapsed}`;
    await exclusively(async (locked) => {
      await finish({ db: locked, now }, sql<boolean>`${isThisOne} and attempts >= ${MAX_ATTEMPTS}`, "failed");
      await locked.updateTable("jobs").set({ state: "ready", lease_until: null }).where(isThisOne).execute();
    });
  }
}

export async function hasJob(db: Db, which: RawBuilder<boolean>): Promise<boolean> {
  return (await db.selectFrom("jobs").select("seq").where(which).limit(1).execute()).length > 0;
}

export function hasDueJob({ db, now }: Database): Promise<boolean> {
  return hasJob(db, sql<boolean>`state in ('new', 'ready') and run_at <= ${now()}`);
}
