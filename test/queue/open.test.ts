import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { Failure } from "../../src/failure.ts";
import { openBackend } from "../../src/queue/open.ts";
import { lineUp } from "../../src/store/lanes.ts";
import { DONE, job, log, onBothBackends } from "../store/backends.ts";
import { track } from "../store/records.ts";
import { scratch } from "../support/cli.ts";

const BACK_TO_VERSION_1 = [
  ...["rolling_covers", "tracks", "endings", "runs", "lessons", "heads", "cancellations", "spend"].map(
    (table) => `drop table ${table}`,
  ),
  "drop table audit",
  "drop index jobs_unfinished",
  "delete from docnerd_migrations where version > 1",
];

async function refusal(options) {
  const error = await openBackend({ dataDir: scratch(), ...options, log }).catch((error) => error);
  expect(error).toBeInstanceOf(Failure);
  expect(error.message).not.toContain("hunter2");
  return error.message;
}

test.each(["mysql://me:hunter2@127.0.0.1/db", "me:hunter2", "postgres://me:a@hunter2#b@127.0.0.1/db"])(
  "refuses the URL %s",
  async (databaseUrl) => {
    expect(await refusal({ databaseUrl })).toContain("Write it as postgres://");
  },
);

test("names the repair for a folder it cannot make, and for a damaged file", async () => {
  const folder = scratch({ "docnerd.db": "Not a database. ".repeat(100) });
  expect(await refusal({ dataDir: `${folder}/docnerd.db/data` })).toContain("DOCNERD_DATA_DIR");
  expect(await refusal({ dataDir: folder })).toContain("restore docnerd.db");
});

onBothBackends((it, kind) => {
  it("migrates once when several processes start together", async ({ options, query }) => {
    const script = `import { openBackend } from "./src/queue/open.ts";
      await (await openBackend({ ...${JSON.stringify(options)}, log: console })).close();`;
    const start = () =>
      promisify(execFile)(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script]);
    await Promise.all([start(), start(), start()]);
    expect(await query("select version from docnerd_migrations")).toEqual(
      [1, 2, 3].map((version) => ({ version })),
    );
  });

  it("opens a version-1 store whole, and runs its waiting jobs", async ({ open, query, database }) => {
    const old = await open();
    const jobs = [job("a"), job("b", { lane: "a" }), job("c", { lane: "a" })];
    for (const one of jobs.slice(0, 2)) await old.queue.add(one);
    await (await database()).exclusively(lineUp);
    await old.queue.add(jobs[2]);
    await old.close();
    for (const statement of BACK_TO_VERSION_1) await query(statement);
    const before = await query("select * from jobs order by seq");
    expect(before.map(({ state }) => state)).toEqual(["ready", "behind", "new"]);

    const { queue, store } = await open();
    expect(await query("select * from jobs order by seq")).toEqual(before);
    const seen = [];
    queue.work(async (one) => (seen.push(one), DONE), 1);
    await queue.idle();
    expect(seen).toMatchObject(jobs);
    await store.records.tracks.put(track());
    expect(await store.records.tracks.onto("acme/docs", "main")).toEqual([track()]);
  });

  it("refuses a store from a newer version, untouched", async ({ options, query }) => {
    await query("insert into docnerd_migrations values (999, 0)");
    const contents = async () =>
      kind === "SQLite"
        ? ["db", "db-wal"].map((end) => readFileSync(`${options.dataDir}/docnerd.${end}`, "hex"))
        : [
            await query("select oid, relname from pg_class order by oid"),
            await query("select * from docnerd_migrations"),
          ];
    const before = await contents();
    expect(await refusal(options)).toContain("newer docNerd");
    expect(await contents()).toEqual(before);
  });

  if (kind === "PostgreSQL")
    it("names the repair for a database it cannot enter", async ({ options }) => {
      const url = Object.assign(new URL(options.databaseUrl), { password: "hunter2" });
      expect(await refusal({ databaseUrl: url.href })).toMatch(/authentication failed.*Check that/);
    });
});
