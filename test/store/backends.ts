import { sql } from "kysely";
import { describe, onTestFinished, test, vi } from "vitest";
import { openBackend } from "../../src/queue/open.ts";
import { openPostgres } from "../../src/store/postgres.ts";
import { openSqlite } from "../../src/store/sqlite.ts";
import { scratch } from "../support/cli.ts";
import { usePostgres } from "../support/postgres.ts";

export const log = { warn() {} };
export const DONE = { kind: "finished", outcome: "done" };
export const DAY = 24 * 60 * 60 * 1000;

export const job = (id, more = {}) => ({
  id,
  installation: 1,
  repository: "acme/core",
  lane: id,
  task: { id },
  ...more,
});
export const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

/** Declares a suite for each database. Its tests get an empty place that any number of backends can open. */
export function onBothBackends(suite) {
  const createDatabase = usePostgres();
  describe.each(["SQLite", "PostgreSQL"])("on %s", (kind) => {
    const it = (name, body) =>
      test(name, async (context) => {
        const databaseUrl = kind === "PostgreSQL" ? await createDatabase(context) : undefined;
        await body(place({ dataDir: `${scratch()}/data`, databaseUrl }));
      });
    suite(it, kind);
  });
}

function place(options) {
  let direct;
  const closedAfter = (opened) => {
    onTestFinished(() => opened.close());
    return opened;
  };
  const database = () =>
    (direct ??= (
      options.databaseUrl ? openPostgres(options.databaseUrl, log) : openSqlite(options.dataDir)
    ).then(closedAfter));
  return {
    options,
    database,
    open: async () => closedAfter(await openBackend({ ...options, log })),
    query: async (text) => (await sql.raw(text).execute((await database()).db)).rows,
  };
}

/** A worker that holds each job until the test ends it, or its signal aborts. */
export function heldWorker() {
  const started = [];
  const worker = (job, signal) =>
    new Promise((end) => {
      started.push({ ...job, signal, end });
      signal.addEventListener("abort", () => end({ kind: "finished", outcome: "ignored" }));
    });
  return { worker, started, ids: () => started.map(({ id }) => id) };
}
