import { setImmediate } from "node:timers/promises";
import { sql } from "kysely";
import type { Logger } from "pino";
import { pause } from "../backoff.ts";
import { ping, type Database } from "../store/database.ts";
import { finish, IS_UNFINISHED, isIn } from "../store/lanes.ts";
import { claimNext, hasDueJob, hasJob, jobIn, reclaimLapsed, type Claim } from "./claims.ts";
import type { Dispatcher } from "./dispatcher.ts";
import { createIntake, type Intake } from "./intake.ts";
import type { Job, NewJob, Queue, Worker } from "./queue.ts";
import { runJob, type HeldJob } from "./run.ts";

const SWEEP_MS = 1000;
const IDLE_POLL_MS = 20;

type Cancelled = Parameters<Queue["cancel"]>[0];

/** The jobs table is the truth. The dispatcher only says when to look at it. */
export class SqlQueue implements Queue {
  private readonly intake: Intake;
  private readonly held = new Set<HeldJob>();
  private readonly underWay = new Set<Promise<void>>();
  private sweeper: NodeJS.Timeout | undefined;
  private stopping: Promise<void> | undefined;

  constructor(
    private readonly database: Database,
    private readonly dispatcher: Dispatcher,
    private readonly log: Pick<Logger, "warn">,
  ) {
    this.intake = createIntake(database, () => {
      dispatcher.call();
    });
  }

  add(job: NewJob): Promise<void> {
    return this.intake.add(job);
  }

  work(worker: Worker, concurrency: number): void {
    if (this.stopping) return;
    if (this.sweeper) throw new Error("This queue already has a worker.");
    this.dispatcher.listen(() => this.track(this.serve(worker)), concurrency);
    this.dispatcher.call();
    this.sweepLater();
  }

  async cancel(scope: Cancelled): Promise<void> {
    const { exclusively, now } = this.database;
    const which = "job" in scope ? sql<boolean>`id = ${scope.job}` : isIn(scope);
    await this.intake.flushed();
    await exclusively((db) => finish({ db, now }, which, "cancelled"));
    // Other processes find out at their next heartbeat.
    for (const { claim, controller } of this.held)
      if (covers(scope, claim.job)) controller.abort(new Error("The job was cancelled."));
  }

  async unfinished(lane: string): ReturnType<Queue["unfinished"]> {
    await this.intake.flushed();
    const rows = await this.database.db
      .selectFrom("jobs")
      .selectAll()
      .where("lane", "=", lane)
      .where(IS_UNFINISHED)
      .orderBy("seq")
      .execute();
    return rows.map((row) => ({ ...jobIn(row), isRunning: row.state === "running" }));
  }

  async find(id: string): ReturnType<Queue["find"]> {
    await this.intake.flushed();
    const row = await this.database.db
      .selectFrom("jobs")
      .selectAll()
      .where("id", "=", id)
      .where("task", "!=", "null")
      .executeTakeFirst();
    return row && { ...jobIn(row), isFinished: row.state === "finished" };
  }

  async idle(): Promise<void> {
    await this.intake.flushed();
    while (await hasJob(this.database.db, IS_UNFINISHED)) await pause(IDLE_POLL_MS, undefined);
  }

  async ping(): Promise<void> {
    if (this.stopping) throw new Error("The queue has stopped.");
    await Promise.all([ping(this.database.db), this.dispatcher.ping()]);
  }

  async stop(): Promise<void> {
    await (this.stopping ??= this.handBack());
    await this.intake.flushed();
  }

  private async handBack(): Promise<void> {
    clearTimeout(this.sweeper);
    const hadWork = this.held.size > 0;
    const deaf = this.dispatcher.stopListening();
    for (const { controller } of this.held) controller.abort(new Error("docNerd is shutting down."));
    await Promise.all([deaf, ...this.underWay]);
    if (hadWork) this.dispatcher.call();
  }

  private async serve(worker: Worker): Promise<void> {
    for (;;) {
      // SQLite answers without yielding, so a run of quick jobs would otherwise keep webhooks waiting.
      await setImmediate();
      const claim = this.stopping ? undefined : await claimNext(this.database);
      if (!claim) return;
      this.dispatcher.call();
      await this.run(claim, worker);
    }
  }

  private async run(claim: Claim, worker: Worker): Promise<void> {
    const held = { claim, controller: new AbortController() };
    if (this.stopping) held.controller.abort();
    this.held.add(held);
    try {
      const ending = await runJob(this.database, held, worker, this.log);
      if (ending.kind === "retry") this.callAt(ending.at);
    } finally {
      this.held.delete(held);
    }
  }

  /** A sweep finds a retry that is far off soon enough, but would stretch a short one. */
  private callAt(date: Date): void {
    const delayMs = date.getTime() - Date.now();
    if (delayMs <= 0 || delayMs > SWEEP_MS) return;
    setTimeout(() => {
      if (!this.stopping) this.dispatcher.call();
    }, delayMs + 1).unref();
  }

  private sweepLater(): void {
    if (this.stopping) return;
    this.sweeper = setTimeout(() => void this.track(this.sweep()), SWEEP_MS);
  }

  /** Finds jobs whose worker died, whose retry is due, or whose call was lost. */
  private async sweep(): Promise<void> {
    try {
      await reclaimLapsed(this.database, new Set([...this.held].map(({ claim }) => claim.job.id)));
      if (await hasDueJob(this.database)) this.dispatcher.call();
    } finally {
      this.sweepLater();
    }
  }

  /** Lets `stop` wait for background work. What fails there is left to the next sweep. */
  private async track(work: Promise<void>): Promise<void> {
    const logged = work.catch((error: unknown) => {
      this.log.warn({ err: error }, "The queue could not use the store, and will try again.");
    });
    this.underWay.add(logged);
    await logged;
    this.underWay.delete(logged);
  }
}

function covers(scope: Cancelled, job: Job): boolean {
  if ("job" in scope) return job.id === scope.job;
  return "installation" in scope
    ? job.installation === scope.installation
    : job.repository === scope.repository.toLowerCase();
}
