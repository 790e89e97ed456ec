import { afterAll } from "vitest";
import { startPostgres } from "../../sandbox/postgres.ts";

const MISSING = "PostgreSQL is not installed. On Debian or Ubuntu: apt-get install postgresql";

/**
 * Call it at the top of a test file. What it returns takes a test's context and gives the URL of an
 * empty database, in one cluster that starts on first use and stops with the file.
 */
export function usePostgres() {
  let cluster;
  afterAll(async () => (await cluster)?.stop());
  return async ({ skip }) => {
    const postgres = await (cluster ??= startPostgres());
    if (postgres) return postgres.createDatabase();
    if (process.env.CI) throw new Error(MISSING);
    return skip(MISSING);
  };
}
