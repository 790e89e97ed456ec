import { Failure, messageOf } from "../failure.ts";

/** An `@` past the host means that the password was cut short, and an error could quote the rest of it. */
const POSTGRES_URL = /^postgres(ql)?:\/\/[^/?#]*([/?#][^@]*)?$/;

export function checkPostgresUrl(url: string): void {
  if (POSTGRES_URL.test(url)) return;
  // No part of the URL is quoted: in a mistyped one, the password can be anywhere.
  throw new Failure(
    "DATABASE_URL is not a PostgreSQL URL. Write it as postgres://USER:PASSWORD@HOST:5432/DATABASE, " +
      "with special characters percent-encoded, or unset it to use the embedded store.",
  );
}

/** `right` is what the database's user must be allowed to do. */
export function postgresFailure(error: unknown, right: string): Failure {
  if (error instanceof Failure) return error;
  // A host with several addresses fails with an `AggregateError`, whose own message is empty.
  const reason = messageOf(error instanceof AggregateError ? error.errors[0] : error);
  return new Failure(
    `Cannot use the PostgreSQL database in DATABASE_URL: ${reason}. Check that the server is ` +
      `running, that the URL is right, and that its user may ${right}.`,
  );
}
