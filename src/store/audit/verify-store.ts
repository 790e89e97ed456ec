import { resolve } from "node:path";
import type { Logger } from "pino";
import { Failure, messageOf } from "../../failure.ts";
import type { Verification } from "../audit.ts";
import type { Database } from "../database.ts";
import { readableVersion } from "../migrations.ts";
import { checkPostgresUrl, postgresFailure } from "../postgres-url.ts";
import { verifyChain } from "./verify.ts";

const FIRST_VERSION_WITH_LOG = 3;

interface Place {
  readonly dataDir: string;
  readonly databaseUrl?: string | undefined;
  readonly log: Pick<Logger, "warn">;
}

/** Only reads. It creates no store, and migrates none under a server that is running. */
export function verifyStore({ dataDir, databaseUrl, log }: Place, known?: string): Promise<Verification> {
  return databaseUrl ? verifyShared(databaseUrl, log, known) : verifyEmbedded(resolve(dataDir), known);
}

async function verifyEmbedded(folder: string, known?: string): Promise<Verification> {
  const { readSqlite } = await import("../sqlite.ts");
  try {
    const database = readSqlite(folder);
    if (!database) throw noStore(`"${folder}"`);
    return await verifyAndClose(database, `"${folder}"`, known);
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(
      `Cannot read the store in "${folder}": ${messageOf(error)}. Run this as the server's user, or ` +
        "restore docnerd.db from a backup if it is damaged.",
      { cause: error },
    );
  }
}

async function verifyShared(url: string, log: Place["log"], known?: string): Promise<Verification> {
  checkPostgresUrl(url);
  const { connectPostgres } = await import("../postgres.ts");
  try {
    return await verifyAndClose(connectPostgres(url, log), "the database that DATABASE_URL names", known);
  } catch (error) {
    throw postgresFailure(error, "read docNerd's tables");
  }
}

async function verifyAndClose(database: Database, where: string, known?: string): Promise<Verification> {
  try {
    const tables = (await database.db.introspection.getTables()).map(({ name }) => name);
    if (!tables.includes("docnerd_migrations")) throw noStore(where);
    const version = await readableVersion(database.db);
    if (tables.includes("audit")) return await verifyChain(database, known);
    if (version >= FIRST_VERSION_WITH_LOG)
      return { kind: "broken", seq: 1, why: "The log's table has been dropped." };
    throw new Failure(`The store in ${where} has no audit log yet. "docnerd serve" adds one when it starts.`);
  } finally {
    await database.close();
  }
}

function noStore(where: string): Failure {
  return new Failure(
    `There is no store in ${where}. Run this in the server's folder, or set DOCNERD_DATA_DIR or ` +
      "DATABASE_URL as the server has it.",
  );
}
